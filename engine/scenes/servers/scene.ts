/** A scene of the Servers lab is plain data. */

export const SERVERS_CONNECTIONS = 3;

export type Job =
  | { readonly kind: 'sql'; readonly text: string }
  | { readonly kind: 'lookup'; readonly name: string }
  | { readonly kind: 'open'; readonly database: string; readonly name: string }
  | { readonly kind: 'release' };

/** `run` is as many steps as the connection can take before it ends or is blocked. */
export type ServersAction =
  | { readonly kind: 'begin'; readonly connection: number; readonly job: Job }
  | { readonly kind: 'step' | 'run'; readonly connection: number };

export interface ServersScene {
  readonly setup: string;
  /** The steps that are made to fail. */
  readonly faults: readonly string[];
  readonly actions: readonly ServersAction[];
}

/** The labs' keepers by name, each loaded on demand. */
import type { Keeper } from '../player/keeper';
import type { Scene } from '../player/stored/scene-format';

const KEEPERS = {
  pages: () => import('./pages/keeper'),
  latches: () => import('./latches/keeper'),
  rwlocks: () => import('./rwlocks/keeper'),
  events: () => import('./events/keeper'),
  privileges: () => import('./privileges/keeper'),
  servers: () => import('./servers/keeper'),
  live: () => import('./live/keeper'),
} as const;

export type LabName = keyof typeof KEEPERS;

/** Whose scene each lab holds. The user's own is put back when they come to the lab after a lesson. */
export const sceneOwners = new Map<LabName, 'user' | 'lesson'>();

export const keeperOf = async (lab: LabName): Promise<Keeper> => (await KEEPERS[lab]()).keeper;

export function labOf({ kind }: Scene): LabName {
  return kind === 'report' ? 'latches' : kind === 'arrivals' ? 'rwlocks' : kind;
}

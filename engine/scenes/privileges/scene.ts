/** A scene of the Privileges lab is plain data. */

export const ADMIN = 'root';

export interface Login {
  readonly user: string;
  readonly host: string;
  readonly database: string | null;
}

export interface SqlMove {
  readonly kind: 'sql';
  readonly connection: string;
  readonly text: string;
  /** The statement is checked and not run, so it may lie outside the subset. */
  readonly asks?: boolean;
  /** It lands inside the check of the statement before it, after this many phases. */
  readonly during?: number;
}

/** A login under a name that is in use replaces that connection. */
export type Move = SqlMove | { readonly kind: 'login'; readonly connection: string; readonly login: Login };

export interface PrivilegesScene {
  /** A script for root, or a user's SHOW GRANTS output and table definitions. */
  readonly setup: { readonly kind: 'sql' | 'import'; readonly text: string };
  /** Connections that are open from the start, by name. An import opens one for each of its first accounts. */
  readonly logins: Readonly<Record<string, Login>>;
  readonly moves: readonly Move[];
}

import type { Account } from './event-tree';
import type { TableName } from './expression-tree';
import type { Select } from './row-tree';

/** A name without a host means the role if there is one, and otherwise the user at `%`. */
export type GranteeName = { user: string; host?: string } | 'current-user' | 'current-role';

export interface PrivilegeClause {
  /** In capitals. The grammar does not know which names exist. */
  name: string;
  columns: string[];
  offset: number;
}

export type GrantTarget =
  { level: 'global' } | { level: 'database'; database?: string } | { level: 'table'; table: TableName };

export interface PrivilegeChange {
  kind: 'grant' | 'revoke';
  privileges: PrivilegeClause[];
  target: GrantTarget;
  grantees: GranteeName[];
  withGrantOption: boolean;
}

export interface RoleChange {
  kind: 'grant-role' | 'revoke-role';
  roles: GranteeName[];
  grantees: GranteeName[];
  /** WITH ADMIN OPTION, or ADMIN OPTION FOR. */
  admin: boolean;
}

export type ViewSecurity = 'DEFINER' | 'INVOKER';

export interface CreateView {
  kind: 'create-view';
  view: TableName;
  orReplace: boolean;
  ifNotExists: boolean;
  definer?: Account;
  security: ViewSecurity;
  /** Empty when the statement names none. */
  columns: string[];
  select: Select;
}

export type PrivilegeStatement =
  | PrivilegeChange
  | RoleChange
  | CreateView
  | { kind: 'drop-view'; views: TableName[]; ifExists: boolean }
  | { kind: 'revoke-all'; grantees: GranteeName[] }
  | {
      kind: 'create-accounts';
      isRole: boolean;
      names: GranteeName[];
      orReplace: boolean;
      ifNotExists: boolean;
      admin?: GranteeName;
    }
  | { kind: 'drop-accounts'; isRole: boolean; names: GranteeName[]; ifExists: boolean }
  | { kind: 'set-role'; role: string }
  | { kind: 'set-default-role'; role: GranteeName; account?: GranteeName }
  | { kind: 'show-grants'; grantee?: GranteeName }
  | { kind: 'flush-privileges' };

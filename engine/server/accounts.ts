// The names of users and roles. A role is an account without a host.
import type { Account } from '../sql/event-tree';
import { quoteName } from '../sql/quoting';

export const roleNamed = (user: string): Account => ({ user, host: '' });

export const ROOT: Account = { user: 'root', host: 'localhost' };
export const PUBLIC = roleNamed('PUBLIC');

export const isRole = ({ host }: Account): boolean => host === '';

export const isSameAccount = (a: Account, b: Account): boolean => a.user === b.user && a.host === b.host;

/** As messages spell it. */
export function quoteAccount(account: Account): string {
  return isRole(account) ? `'${account.user}'` : `'${account.user}'@'${account.host}'`;
}

/** As SHOW GRANTS spells it. */
export function spellAccount(account: Account): string {
  if (isSameAccount(account, PUBLIC)) return PUBLIC.user;
  return isRole(account) ? quoteName(account.user) : `${quoteName(account.user)}@${quoteName(account.host)}`;
}

/** As a definer is stored. */
export function joinAccount(account: Account): string {
  return isRole(account) ? account.user : `${account.user}@${account.host}`;
}

export function splitAccount(definer: string): Account {
  const at = definer.lastIndexOf('@');
  return at < 0 ? roleNamed(definer) : { user: definer.slice(0, at), host: definer.slice(at + 1) };
}

import type { Account } from '../sql/event-tree';

/** The server has one account. */
export function accountExists({ user, host }: Account): boolean {
  return user === 'root' && host === 'localhost';
}

/** As messages spell it. */
export function quoteAccount({ user, host }: Account): string {
  return `'${user}'@'${host}'`;
}

/** As a definer is stored. */
export function joinAccount({ user, host }: Account): string {
  return `${user}@${host}`;
}

export function splitAccount(definer: string): Account {
  const at = definer.lastIndexOf('@');
  return at < 0 ? { user: definer, host: '' } : { user: definer.slice(0, at), host: definer.slice(at + 1) };
}

export const PRIVILEGE_TERMS = {
  clone:
    'A copy of a cache entry in the caller’s own memory. It stays valid after the lock is released, and never sees a change.',
  'check record':
    'The state of one statement’s check of one table or view, carried from phase to phase. The server calls it GRANT_INFO.',
  grant_version:
    'A counter that every GRANT, REVOKE and FLUSH PRIVILEGES raises. A check record that is behind it is read again.',
  snapshot: 'A connection’s own copy of its global and current-database privileges. No counter ever marks it as stale.',
  PUBLIC: 'A role that every account has, and that is always on.',
} as const;

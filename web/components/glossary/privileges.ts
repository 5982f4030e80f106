export const PRIVILEGE_TERMS = {
  privilege: 'Permission to do one kind of thing, such as SELECT or INSERT.',
  account: 'A user name together with the host that it may connect from, such as clerk@localhost.',
  grant: 'Some privileges given to an account or a role, on the whole server, a database, a table or a column.',
  phase: 'One stage of a privilege check. Each looks at one level, and can only add to what has been found.',
  'grant tables': 'The tables in the mysql database that keep the grants through a restart. No check reads them.',
  'grant cache': 'The server’s copy of all the grants in memory, which the checks read.',
  role: 'A named bundle of privileges. It counts only while it is a connection’s active role, or is inside that role.',
  'default role': 'The role that becomes active whenever an account logs in.',
  'database pattern': 'A database name in a grant, where % stands for any characters and _ for any one character.',
  'current database': 'The database that a connection chose when it logged in, or later with USE.',
  view: 'A stored query that has a name and is read like a table. It holds no rows of its own.',
  definer: 'The account whose privileges a view uses on its tables. Unless another is named, it is the view’s creator.',
  invoker: 'The account that runs a statement. An SQL SECURITY INVOKER view uses its privileges, not the definer’s.',
  'server definition': 'The address and login of another database server, stored under a name for tables to refer to.',
  'server cache':
    'The copy in memory of all the server definitions. Lookups, ALTER SERVER and DROP SERVER ask it first.',
  'mysql.servers': 'The table that keeps the server definitions through a restart. No lookup reads it.',
  'servers lock':
    'The lock around the cache of server definitions. Lookups share it, and a change holds it alone. The server calls it THR_LOCK_servers.',
  clone:
    'A copy of a cache entry in the caller’s own memory. It stays valid after the lock is released, and never sees a change.',
  'check record':
    'The state of one statement’s check of one table or view, carried from phase to phase. The server calls it GRANT_INFO.',
  grant_version:
    'A counter that every GRANT, REVOKE and FLUSH PRIVILEGES raises. A check record that is behind it is read again.',
  snapshot:
    'A connection’s own copy of its global and current-database privileges. REVOKE and FLUSH PRIVILEGES do not renew it.',
  PUBLIC: 'A role that every account has, and that is always on.',
} as const;

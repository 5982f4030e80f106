/** The commands with which a script opens, switches and closes connections. They are not SQL. */
export type ConnectionCommand =
  | { kind: 'connect'; name: string; host: string; user: string; password: string; database: string }
  | { kind: 'connection' | 'disconnect'; name: string };

export function parseConnectionCommand(text: string): ConnectionCommand | null {
  const [, list] = /^\s*connect\s*\(([^)]*)\)\s*;?\s*$/i.exec(text) ?? [];
  if (list !== undefined) {
    const [name, host = 'localhost', user = 'root', password = '', database = ''] = list
      .split(',')
      .map((part) => part.trim());
    return name ? { kind: 'connect', name, host, user, password, database } : null;
  }
  const [, verb, name] = /^\s*(connection|disconnect)\s+(\w+)\s*;?\s*$/i.exec(text) ?? [];
  return verb ? { kind: verb.toLowerCase() === 'connection' ? 'connection' : 'disconnect', name } : null;
}

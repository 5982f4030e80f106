import { SYSTEM_ZONE, type Zone } from '../time/zone';
import type { Warning } from './answer';
import type { Integer } from './values/integer';

/** What the server remembers about a client between its statements. */
export interface Connection {
  readonly user: string;
  readonly host: string;
  database: string | null;
  zone: Zone;
  /** The seconds at which `SET timestamp` froze this connection's clock. */
  timestamp: number | null;
  lastInsertId: Integer;
  /** What SHOW WARNINGS lists. */
  warnings: Warning[];
}

export function createConnection(user: string): Connection {
  return { user, host: 'localhost', database: null, zone: SYSTEM_ZONE, timestamp: null, lastInsertId: 0, warnings: [] };
}

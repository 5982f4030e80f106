import type { Zone } from '../time/zone';
import type { Warning } from './answer';
import type { Operand } from './expressions/operand';
import type { CheckEvent } from './privileges/events';
import { DEFAULT_SQL_MODE } from './sql-mode';
import type { Integer } from './values/integer';

/** What the server remembers about a client between its statements. */
export interface Connection {
  readonly user: string;
  readonly host: string;
  database: string | null;
  zone: Zone;
  /** The seconds at which `SET timestamp` froze this connection's clock. */
  timestamp: number | null;
  sqlMode: string;
  /** By name in lower case. */
  readonly userVariables: Map<string, Operand>;
  lastInsertId: Integer;
  /** What SHOW WARNINGS lists. */
  warnings: Warning[];
  /** Called after each phase of each privilege check. */
  onCheck?: (event: CheckEvent) => void;
}

export function createConnection(user: string, zone: Zone): Connection {
  return {
    user,
    host: 'localhost',
    database: null,
    zone,
    timestamp: null,
    sqlMode: DEFAULT_SQL_MODE,
    userVariables: new Map(),
    lastInsertId: 0,
    warnings: [],
  };
}

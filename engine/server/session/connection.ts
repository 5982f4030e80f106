import type { Transaction } from '../../storage/handler';
import type { Zone } from '../../time/zone';
import type { Integer } from '../../types/integer';
import { isSameAccount, joinAccount, ROOT } from '../accounts';
import type { Warning } from '../answer';
import type { Operand } from '../expressions/operand';
import { MASK } from '../grants/bits';
import type { CheckEvent } from '../grants/check-events';
import { NOTHING } from '../grants/levels';
import type { Rights } from '../grants/rights';
import { DEFAULT_SQL_MODE } from './sql-mode';

/** What the server remembers about a client between its statements. */
export interface Connection extends Rights {
  /** The name that the client gave. */
  readonly user: string;
  database: string | null;
  zone: Zone;
  /** The seconds at which `SET timestamp` froze this connection's clock. */
  timestamp: number | null;
  sqlMode: string;
  /** By name in lower case. */
  readonly userVariables: Map<string, Operand>;
  /** Made by its first statement. */
  transaction?: Transaction;
  lastInsertId: Integer;
  /** What SHOW WARNINGS lists. */
  warnings: Warning[];
  /** Called after each phase of each privilege check. */
  onCheck?: (event: CheckEvent) => void;
}

/** Without a login, so the grants are not consulted: root has every privilege, and anybody else none. */
export function createConnection(user: string, zone: Zone): Connection {
  const account = { user, host: ROOT.host };
  const bits = isSameAccount(account, ROOT) ? MASK.global : 0n;
  return {
    user,
    host: account.host,
    account,
    role: null,
    globalSnapshot: {
      supplies: [{ source: 'user', grantee: joinAccount(account), bits, fromSnapshot: true }],
      rows: [],
      version: 0,
    },
    databaseSnapshot: { ...NOTHING, version: 0, database: null },
    database: null,
    zone,
    timestamp: null,
    sqlMode: DEFAULT_SQL_MODE,
    userVariables: new Map(),
    lastInsertId: 0,
    warnings: [],
  };
}

// Where a grant is checked. authorize.ts says what each statement asks for, and objects.ts takes a statement's tables
// and views through this check one by one.
//
// The wanted bits fall through the internal, global, database, table and column levels. Each level can only add to the
// record's `privilege`, until no bit is open or no lower level could supply one. No latch is held between two phases,
// so the cache can change there.

import type { ViewSecurity } from '../../sql/privilege-tree';
import { defineStep, type Task } from '../../threads/thread';
import { joinAccount, quoteAccount } from '../accounts';
import { isInformationSchema } from '../catalog/catalog';
import { errors, type SqlError } from '../errors';
import { BIT, MASK, privilegeNames, union } from '../grants/bits';
import { grantsOf, grantVersion, readGrantCache } from '../grants/cache';
import type { CheckEvent, CheckRecord, Phase } from '../grants/check-events';
import {
  anyColumnBits,
  bitsOf,
  columnLevel,
  databaseLevel,
  entryOf,
  grantsInside,
  type Level,
  matchTable,
  NOTHING,
  type TableMatches,
  tableLevel,
} from '../grants/levels';
import { databaseLevelFor, type Rights } from '../grants/rights';
import { tableLockHolders } from '../mdl/table-lock';
import type { Context } from '../session/context';

/** Whose privileges count, and beneath how many views. */
export interface Subject {
  rights: Rights;
  depth: number;
  security?: ViewSecurity;
}

export const callerOf = ({ connection }: Context): Subject => ({ rights: connection, depth: 0 });

export interface Request {
  /** Without these the object itself is refused. */
  bits: bigint;
  /** Wanted as well, but only of the columns that are used for them. */
  columnBits?: bigint;
  /** One of the bits is enough. This is the command that a refusal names. */
  anyFor?: string;
  /** For these, no column grant can stand in for a table grant. */
  wholeTableBits?: bigint;
}

export interface ColumnCheck {
  name: string;
  /** One of them is enough. */
  bits: bigint;
  /** It was not named, but is one of all: a refusal is then the table's. */
  isImplied: boolean;
}

const checkPhase = defineStep('check-phase', () => {});

const INTERNAL_SCHEMA = 'information_schema';
const READABLE_BY_ALL: Level = {
  supplies: [{ source: 'internal', grantee: INTERNAL_SCHEMA, bits: BIT.SELECT, fromSnapshot: false }],
  rows: [],
};

/**
 * One object's check. MariaDB: `check_access` for the levels down to the database, `check_grant` for the table, and
 * `check_grant_column` for a column.
 */
export class Check {
  private readonly record: CheckRecord;
  private matches: TableMatches = [];
  /** `grant_version` at the start, and then at the last `read`. */
  private versionSeen: number;
  private readonly rights: Rights;

  constructor(
    private readonly context: Context,
    private readonly subject: Subject,
    private readonly object: CheckEvent['object'],
    private readonly request: Request,
  ) {
    this.rights = subject.rights;
    this.versionSeen = grantVersion(context.thread.memory);
    this.record = {
      grantTableUser: null,
      grantTableRole: null,
      grantPublic: null,
      version: null,
      privilege: 0n,
      wantPrivilege: request.bits | (request.columnBits ?? 0n),
      origWantPrivilege: request.bits & ~BIT['SHOW VIEW'],
      internal: null,
    };
  }

  get open(): bigint {
    return this.record.wantPrivilege;
  }

  get origWantPrivilege(): bigint {
    return this.record.origWantPrivilege;
  }

  /** A request that only the global level can meet. */
  *onServer(refusal: SqlError): Task {
    yield* this.report('start', this.open);
    yield* this.add('global', this.rights.globalSnapshot, 0n, () => refusal);
  }

  /** For want of something that is no bit, such as a role's admin option. */
  *refuse(refusal: SqlError): Task {
    yield* this.report('global', this.open, NOTHING, { outcome: 'denied' });
    throw refusal;
  }

  /** The phases as far as the database. `matchedAs` is a name to look up in the cache, even if the connection has a snapshot. */
  *onDatabase(matchedAs?: string, below = 0n): Task {
    const { rights, context } = this;
    const database = this.object.database ?? '';
    const account = quoteAccount(rights.account);
    const refusal = (): SqlError => errors.databaseDenied(account, database);
    yield* this.report('start', this.open);
    if (isInformationSchema(database)) {
      this.record.internal = INTERNAL_SCHEMA;
      return yield* this.add('internal', READABLE_BY_ALL, 0n, refusal);
    }
    yield* this.report('internal', this.open);
    yield* this.add('global', rights.globalSnapshot, MASK.database, () => errors.accountDenied(account));
    if (!this.open) return;
    const level =
      matchedAs === undefined
        ? databaseLevelFor(context.thread.memory, rights, database)
        : databaseLevel(grantsOf(context.thread), rights, matchedAs);
    yield* this.add('database', level, below, refusal);
  }

  /** Any privilege on the database, or on something in it. */
  *intoDatabase(matchedAs?: string): Task {
    const { rights, context } = this;
    const database = this.object.database ?? '';
    yield* this.onDatabase(matchedAs, MASK.table);
    if (!this.open) return;
    const inside = grantsInside(grantsOf(context.thread), rights, database);
    yield* this.add('table', inside, 0n, () => errors.databaseDenied(quoteAccount(rights.account), database));
  }

  /** The phases as far as the table. What is left open is for the columns. */
  *onTable(): Task {
    yield* this.onDatabase(undefined, MASK.table);
    if (!this.open) return;
    if (this.isStale()) {
      this.read();
      yield* this.report('refresh', this.open);
    }
    this.read();
    const { columnBits = 0n, bits, wholeTableBits = 0n } = this.request;
    const below = (anyColumnBits(this.matches) & ~wholeTableBits) | (columnBits & ~bits);
    yield* this.add('table', tableLevel(this.matches), below, (missing) => this.tableRefusal(missing));
  }

  /** The column phase. A bit that is open and that no column is used for, as in `COUNT(*)`, needs any one column. */
  *onColumns(used: ColumnCheck[]): Task {
    const unclaimed = this.open & this.request.bits & ~union(used.map(({ bits }) => bits));
    const columns = [...used, ...this.anyColumnsFor(unclaimed)];
    for (const [i, column] of columns.entries()) {
      if (column.bits & this.open && this.isStale()) {
        this.read();
        yield* this.add('refresh', tableLevel(this.matches), this.open, () => this.tableRefusal(this.open));
      }
      if (column.bits & this.open) yield* this.onColumn(column, union(columns.slice(i + 1).map(({ bits }) => bits)));
    }
  }

  private anyColumnsFor(bits: bigint): ColumnCheck[] {
    const granted = this.matches.flatMap(({ best }) => best.flatMap(({ columns }) => columns));
    const each = this.request.anyFor ? [bits].filter(Boolean) : privilegeNames(bits).map((name) => BIT[name]);
    return each.map((one) => ({
      name: granted.find((column) => BigInt(column.bits) & one)?.name ?? '*',
      bits: one,
      isImplied: true,
    }));
  }

  /** A bit stays open for as long as a later column wants it. */
  private *onColumn({ name, bits, isImplied }: ColumnCheck, later: bigint): Task {
    const wanted = this.open;
    const level = columnLevel(this.matches, name);
    if (bitsOf(level) & bits) {
      this.record.wantPrivilege &= later;
      return yield* this.report('column', wanted, level, { column: name });
    }
    yield* this.report('column', wanted, level, { column: name, open: bits, outcome: 'denied' });
    if (isImplied) throw this.tableRefusal(bits);
    throw errors.columnDenied(this.commandFor(bits), this.client(), name, this.object.table ?? '');
  }

  /** The view phase begins, or fails for want of something that is no privilege. */
  *onView(security: ViewSecurity, outcome: 'open' | 'denied'): Task {
    const open = this.record.origWantPrivilege;
    yield* this.report('view', open, NOTHING, { open, outcome, security });
  }

  private isStale(): boolean {
    return this.versionSeen !== grantVersion(this.context.thread.memory);
  }

  private read(): void {
    const { grants, version } = readGrantCache(this.context.thread.memory);
    this.matches = matchTable(grants, this.rights, {
      database: this.object.database ?? '',
      name: this.object.table ?? '',
    });
    this.versionSeen = version;
    Object.assign(this.record, {
      grantTableUser: entryOf(this.matches, 'user'),
      grantTableRole: entryOf(this.matches, 'role'),
      grantPublic: entryOf(this.matches, 'public'),
      version,
    });
  }

  /** Adds a level's bits. `below` is what lower levels could still supply. */
  private *add(phase: Phase, level: Level, below: bigint, refusal: (missing: bigint) => SqlError): Task {
    const { record, request } = this;
    const wanted = this.open;
    record.privilege |= bitsOf(level);
    record.wantPrivilege = request.anyFor && record.privilege & wanted ? 0n : wanted & ~record.privilege;
    const missing = request.anyFor && this.open & below ? 0n : this.open & ~below;
    yield* this.report(phase, wanted, level, missing ? { open: missing, outcome: 'denied' } : {});
    if (missing) throw refusal(missing);
  }

  private commandFor(bits: bigint): string {
    return this.request.anyFor ?? privilegeNames(bits).join(', ');
  }

  private client(): string {
    return quoteAccount({ user: this.rights.account.user, host: this.rights.host });
  }

  private tableRefusal(missing: bigint): SqlError {
    return errors.tableDenied(
      this.commandFor(missing),
      this.client(),
      this.object.database ?? '',
      this.object.table ?? '',
    );
  }

  private *report(phase: Phase, wanted: bigint, level: Level = NOTHING, details: Partial<CheckEvent> = {}): Task {
    const { connection, thread } = this.context;
    if (!connection.onCheck) return;
    const { object, record, open } = this;
    const { depth, security } = this.subject;
    const { supplies, rows } = level;
    const fromSnapshot = level === connection.globalSnapshot || level === connection.databaseSnapshot;
    const as = joinAccount(this.rights.account);
    const outcome = open ? 'open' : 'granted';
    const event: CheckEvent = {
      phase,
      object,
      depth,
      as,
      wanted,
      open,
      supplies,
      rows,
      record,
      outcome,
      ...(security && { security }),
      ...(fromSnapshot && { fromSnapshot }),
      ...details,
    };
    connection.onCheck(copyOf(event));
    // A pause under the table lock would hold up the connection that is to run meanwhile.
    if (!thread.fastPaths && !tableLockHolders(thread.memory).includes(thread.id))
      yield checkPhase(thread.memory.at.grantCache);
  }
}

/** The record's entries are replaced and never changed, so a copy may share them. */
const copyOf = (event: CheckEvent): CheckEvent => ({ ...event, record: { ...event.record } });

const SERVER = { database: null, table: null };

/** One of the bits is enough. MariaDB: `check_global_access`. */
export function requireGlobal(context: Context, bits: bigint): Task {
  const names = privilegeNames(bits).join(', ');
  return new Check(context, callerOf(context), SERVER, { bits, anyFor: names }).onServer(errors.needsPrivilege(names));
}

export function requireAllGlobal(context: Context, bits: bigint, refusal: SqlError): Task {
  return new Check(context, callerOf(context), SERVER, { bits }).onServer(refusal);
}

export function refuseOutright(context: Context, refusal: SqlError): Task {
  return new Check(context, callerOf(context), SERVER, { bits: 0n }).refuse(refusal);
}

/** MariaDB: `check_access`. */
export function requireOnDatabase(context: Context, database: string, bits: bigint, matchedAs?: string): Task {
  return new Check(context, callerOf(context), { database, table: null }, { bits }).onDatabase(matchedAs);
}

/** USE looks at the cache, even for the current database. */
export function requireEntry(context: Context, database: string): Task {
  return new Check(
    context,
    callerOf(context),
    { database, table: null },
    { bits: MASK.database, anyFor: 'ANY' },
  ).intoDatabase(database);
}

/** SHOW TABLES goes by the snapshot, and any global privilege lets it give at least an empty list. */
export function requireListing(context: Context, database: string): Task {
  return new Check(
    context,
    callerOf(context),
    { database, table: null },
    { bits: MASK.global, anyFor: 'ANY' },
  ).intoDatabase();
}

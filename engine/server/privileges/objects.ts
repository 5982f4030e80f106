// Checking the tables of a statement: all of them as far as the table phase, then their columns, then what lies beneath
// those that are views.

import type { Task } from '../../threads/thread';
import { quoteAccount } from '../accounts';
import { findView } from '../catalog/catalog';
import type { View } from '../catalog/definition';
import { isSameName } from '../catalog/definition';
import { missingTable } from '../catalog/mariadb-names';
import { errors, SqlError } from '../errors';
import { BIT, ROW_BITS, union } from '../grants/bits';
import { findAccount, grantsOf } from '../grants/cache';
import { bitsOf } from '../grants/levels';
import { bitsOnTable, definerRights } from '../grants/rights';
import { columnNamesOf } from '../schemas/schemas';
import type { Context } from '../session/context';
import { Check, type ColumnCheck, callerOf, type Subject } from './check';
import type { ColumnUse, Demand } from './demands';

const VIEW_DEPTH_MAX = 64;
/** What the caller is not told in detail when it happens beneath a view. */
const HIDDEN_CODES = [1044, 1054, 1142, 1143, 1146];

export const MAY_NAME_DEFINER = BIT.SUPER | BIT['SET USER'];

function createCheck(context: Context, subject: Subject, demand: Demand): Check {
  const { database, name } = demand.table;
  const columnBits = union(demand.columns.map(({ bits }) => bits));
  return new Check(context, subject, { database, table: name }, { ...demand, columnBits });
}

function* checkColumns(context: Context, check: Check, { table, columns }: Demand): Task {
  if (!check.open) return;
  const known = columns.length > 0 ? yield* columnNamesOf(context, table) : [];
  if (!known && !context.assumesTables) throw missingTable(table);
  const checks: ColumnCheck[] = [];
  for (const { name, bits } of columns) {
    // No column grant can be shown to cover all of a table that was never defined.
    for (const each of name === null ? (known ?? ['*']) : [name]) {
      if (!checks.some((done) => done.bits === bits && isSameName(done.name, each)))
        checks.push({ name: each, bits, isImplied: name === null });
    }
  }
  yield* check.onColumns(checks);
}

/** As in MariaDB, an UPDATE may read a view's columns unasked if the table beneath can be read. */
function* withoutFreeReads(context: Context, subject: Subject, demand: Demand): Task<Demand> {
  const view = demand.bits === BIT.UPDATE ? yield* findView(context, demand.table) : undefined;
  if (view?.reads.length !== 1) return demand;
  const { memory } = context.thread;
  const rights = view.security === 'DEFINER' ? definerRights(memory, view.definer) : subject.rights;
  if (!(bitsOnTable(memory, rights, view.reads[0].table) & BIT.SELECT)) return demand;
  return { ...demand, columns: demand.columns.filter(({ bits }) => bits !== BIT.SELECT) };
}

/** The request goes on to the table that it would change. Except in a DELETE, every column that the view uses is read. */
function demandsBeneath(view: View, bits: bigint, columns: ColumnUse[]): Demand[] {
  const written = columns
    .filter((use) => use.bits !== BIT.SELECT)
    .flatMap((use) =>
      view.columns.flatMap(({ name, base }) =>
        base && (use.name === null || isSameName(use.name, name)) ? [{ ...base, bits: use.bits }] : [],
      ),
    );
  return view.reads.map(({ table, columns: used }, i) => {
    const read = bits === BIT.DELETE ? [] : used;
    const own = written.filter((use) => use.read === i).map((use) => ({ name: use.column, bits: use.bits }));
    const isChanged = own.length > 0 || (written.length === 0 && i === 0);
    return {
      table,
      bits: isChanged ? bits : BIT.SELECT,
      columns: [...read.map((name) => ({ name, bits: BIT.SELECT })), ...own],
    };
  });
}

function* requireColumns(context: Context, { table, columns }: Demand): Task {
  if (context.assumesTables) return;
  const known = yield* columnNamesOf(context, table);
  if (!known) throw errors.noSuchTable(table.database, table.name);
  const lost = columns.find(({ name }) => name !== null && !known.some((each) => isSameName(each, name)));
  if (lost) throw errors.unknownColumn(`${table.database}.${table.name}.${lost.name}`, 'SELECT');
}

function missingDefiner({ connection }: Context, { definer }: View): SqlError {
  return bitsOf(connection.globalSnapshot) & MAY_NAME_DEFINER
    ? errors.noDefiner(quoteAccount(definer))
    : errors.accountDenied(quoteAccount(connection.account));
}

function* descend(context: Context, subject: Subject, check: Check, view: View, columns: ColumnUse[]): Task {
  const { security, definer } = view;
  if (subject.depth >= VIEW_DEPTH_MAX) throw errors.viewRecursion(view.database, view.name);
  const demands = demandsBeneath(view, check.origWantPrivilege, columns);
  try {
    if (security === 'DEFINER' && !findAccount(grantsOf(context.thread), definer)) throw missingDefiner(context, view);
    for (const demand of demands) yield* requireColumns(context, demand);
  } catch (error) {
    yield* check.onView(security, 'denied');
    throw error;
  }
  yield* check.onView(security, 'open');
  const rights = security === 'DEFINER' ? definerRights(context.thread.memory, definer) : subject.rights;
  yield* checkTables(context, demands, { rights, depth: subject.depth + 1, security });
}

function* checkBeneath(
  context: Context,
  subject: Subject,
  check: Check,
  { table, bits, columns, anyFor }: Demand,
): Task {
  const view = !anyFor && bits && !(bits & ~ROW_BITS) && (yield* findView(context, table));
  try {
    if (view) yield* descend(context, subject, check, view, columns);
  } catch (error) {
    const isHidden = subject.depth === 0 && error instanceof SqlError && HIDDEN_CODES.includes(error.code);
    throw isHidden ? errors.invalidView(table.database, table.name) : error;
  }
}

/** A failure beneath a view outranks a refusal of one of its columns, so it is looked for first, unwatched. */
function* failsBeneath(context: Context, subject: Subject, demand: Demand): Task<boolean> {
  const quiet = { ...context, connection: { ...context.connection, onCheck: undefined } };
  try {
    yield* checkBeneath(quiet, subject, createCheck(quiet, subject, demand), demand);
    return false;
  } catch (error) {
    if (error instanceof SqlError) return true;
    throw error;
  }
}

/** MariaDB: `check_table_access`. */
export function* checkTables(context: Context, asked: Demand[], subject = callerOf(context)): Task {
  const started: [Check, Demand][] = [];
  for (const each of asked) {
    const demand = yield* withoutFreeReads(context, subject, each);
    const check = createCheck(context, subject, demand);
    yield* check.onTable();
    started.push([check, demand]);
  }
  for (const [check, demand] of started) {
    if (check.open && subject.depth === 0 && (yield* failsBeneath(context, subject, demand)))
      yield* checkBeneath(context, subject, check, demand);
    yield* checkColumns(context, check, demand);
  }
  for (const [check, demand] of started) yield* checkBeneath(context, subject, check, demand);
}

/** Why the view cannot be read, if it cannot. */
export function* faultBeneath(context: Context, view: View): Task<SqlError | null> {
  const subject = callerOf(context);
  const check = new Check(context, subject, { database: view.database, table: view.name }, { bits: BIT.SELECT });
  try {
    yield* descend(context, subject, check, view, []);
    return null;
  } catch (error) {
    if (error instanceof SqlError) return error;
    throw error;
  }
}

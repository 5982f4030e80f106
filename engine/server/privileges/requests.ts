// The checks of requests that name no table.
import type { Task } from '../../threads/thread';
import { errors, type SqlError } from '../errors';
import { MASK, privilegeNames } from '../grants/bits';
import type { Context } from '../session/context';
import { Check } from './check';
import { callerOf } from './objects';

const SERVER = { database: null, table: null };

/** One of the bits is enough. */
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

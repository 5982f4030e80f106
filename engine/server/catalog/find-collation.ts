import type { CollationClause } from '../../sql/schema-tree';
import type { Charset } from '../../types/charsets';
import { BINARY_COLLATION, COLLATIONS, type Collation, findCollation } from '../../types/collations';
import { errors } from '../errors';
import { missingName } from './mariadb-names';

export function collationNamed(name: string): Collation {
  const found = findCollation(name.toLowerCase());
  if (!found) throw missingName('collation', name);
  return found;
}

export function byteCollationOf(charset: Charset): Collation {
  return findCollation(`${charset.name}_bin`) ?? BINARY_COLLATION;
}

/** The collation that CHARACTER SET and COLLATE clauses ask for, if they ask for any. */
export function collationOfClause({ charset, collation }: CollationClause): Collation | undefined {
  const byDefault = charset === undefined ? undefined : defaultCollationOf(charset);
  if (collation === undefined) return byDefault;
  const named = collationNamed(collation);
  if (byDefault && byDefault.charset !== named.charset)
    throw errors.collationMismatch(named.name, byDefault.charset.name);
  return named;
}

function defaultCollationOf(charset: string): Collation {
  const found = COLLATIONS.find((collation) => collation.charset.name === charset.toLowerCase());
  if (found) return found;
  throw missingName('character set', charset);
}

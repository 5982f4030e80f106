import type { CollationClause } from '../../sql/schema-tree';
import type { Charset } from '../../types/charsets';
import { BINARY_COLLATION, COLLATIONS, type Collation, findCollation } from '../../types/collations';
import { errors, unsupported } from '../errors';

/** The start of the name of every character set and collation that the server has. */
const SERVER_CHARSET =
  /^(armscii8|ascii|big5|cp\d{3,4}|dec8|eucjpms|euckr|gb2312|gbk|geostd8|greek|hebrew|hp8|keybcs2|koi8[ru]|latin[1257]|macce|macroman|sjis|swe7|tis620|uca1400|ucs2|ujis|utf16(le)?|utf32|utf8(mb[34])?)(_|$)/i;

export function collationNamed(name: string): Collation {
  const found = findCollation(name.toLowerCase());
  if (!found) throw SERVER_CHARSET.test(name) ? unsupported(`the collation ${name}`) : errors.unknownCollation(name);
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
  throw SERVER_CHARSET.test(charset) ? unsupported(`the character set ${charset}`) : errors.unknownCharset(charset);
}

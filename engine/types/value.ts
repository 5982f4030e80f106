// What an expression gives: a value, and a type that is known before the value is. There are far fewer of these types
// than of column types, since every integer column gives a BIGINT, and every text column a string.

import type { WallTime } from '../time/wall-time';
import type { Collation } from './collations';
import type { Decimal } from './decimal';
import type { Integer } from './numbers';

export type Value = Integer | Decimal | string | WallTime;

/** How firmly a string holds on to its collation when it meets another. The firmest comes first. */
export const DERIVATIONS = ['EXPLICIT', 'IMPLICIT', 'SYSCONST', 'COERCIBLE', 'NUMERIC'] as const;

/** MariaDB: `DTCollation`. */
export interface Collated {
  collation: Collation;
  derivation: (typeof DERIVATIONS)[number];
}

/** A literal, or what a variable holds. */
export type Constant =
  | { type: 'null'; value: null }
  | { type: 'integer'; unsigned: boolean; value: Integer | null }
  | { type: 'decimal'; scale: number; value: Decimal | null }
  | { type: 'double'; value: number | null }
  | ({ type: 'string'; isHex?: boolean; value: string | null } & Collated);

/** Two constants have the same signature exactly when they differ in nothing but their values. */
export function signatureOf(constant: Constant): string {
  switch (constant.type) {
    case 'integer':
      return constant.unsigned ? 'unsigned' : 'signed';
    case 'decimal':
      return `decimal ${constant.scale}`;
    case 'string':
      return constant.isHex ? 'hex' : `${constant.collation.name} ${constant.derivation}`;
    default:
      return constant.type;
  }
}

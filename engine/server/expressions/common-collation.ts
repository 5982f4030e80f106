import { BINARY, UTF8MB4 } from '../../types/charsets';
import { DEFAULT_COLLATION } from '../../types/collations';
import { errors } from '../errors';
import type { Context } from '../session/context';
import { asText } from './convert';
import { type Collated, DERIVATIONS, NO_ROW, type Operand } from './operand';

const OF_NUMBERS: Collated = { collation: DEFAULT_COLLATION, derivation: 'NUMERIC' };

/** The collation under which an operation takes all its operands. */
export function commonCollation({ diagnostics }: Context, operands: Operand[], operation: string): Collated {
  const strings = operands.filter((operand) => operand.type === 'string');
  const { collation, derivation } = strings.reduce<Collated>((a, b) => (rank(b) < rank(a) ? b : a), OF_NUMBERS);
  const { charset } = collation;
  const misfit = strings.find((operand) => {
    if (operand.derivation === 'EXPLICIT') return operand.collation !== collation;
    return (
      operand.constant && charset.foreign?.test(diagnostics.silently(() => asText(operand, charset)(NO_ROW)) ?? '')
    );
  });
  if (misfit) {
    const winner = strings.find((operand) => operand.collation === collation);
    const [a, b] = strings.filter((operand) => operand === winner || operand === misfit).map(describe);
    throw errors.collationMix(a, b, operation);
  }
  return { collation, derivation };
}

/** The firmer derivation wins; among equals binary, then Unicode, then a `_bin` collation. */
function rank({ collation, derivation }: Collated): number {
  const charset = collation.charset === BINARY ? 0 : collation.charset === UTF8MB4 ? 1 : 2;
  return DERIVATIONS.indexOf(derivation) * 100 + charset * 10 + (collation.name.endsWith('_bin') ? 0 : 1);
}

const describe = ({ collation, derivation }: Collated): string => `${collation.name},${derivation}`;

// The functions on strings.

import { BINARY, byteLength, type Charset, characterCount, sliceCharacters } from '../../../types/charsets';
import { errors } from '../../errors';
import { asInteger, asText } from '../convert';
import { agreedCollation } from '../domain';
import type { Execution, Planner, SqlFunction } from '../operand';
import { combined, type Evaluate, integerOperand, mapped, NO_ROW, type Operand, textOperand } from '../operand';

/** `max_allowed_packet`: a longer result is NULL, with a warning. */
const RESULT_BYTES_MAX = 16 * 1024 * 1024;

function tooLong({ diagnostics }: Execution, name: string): null {
  return diagnostics.warn(errors.resultTooLong(name, RESULT_BYTES_MAX));
}

/** A string made from others, in the collation that they have in common. */
function derived(
  planner: Planner,
  name: string,
  sources: Operand[],
  make: (texts: Evaluate<string>[], charset: Charset) => Evaluate<string>,
): Operand {
  const collated = agreedCollation(planner, sources, name);
  const { charset } = collated.collation;
  return {
    type: 'string',
    ...collated,
    evaluate: make(
      sources.map((source) => asText(source, charset)),
      charset,
    ),
  };
}

const charsetOf = (operand: Operand): Charset => (operand.type === 'string' ? operand.collation.charset : BINARY);

const concat: SqlFunction = {
  operands: [1, Infinity],
  apply: ({ planner }, operands) =>
    derived(planner, 'concat', operands, (texts, charset) => (row, execution) => {
      let result = '';
      for (const text of texts) {
        const part = text(row, execution);
        if (part === null) return null;
        result += part;
        const mayBeTooLong = result.length * charset.characterBytesMax > RESULT_BYTES_MAX;
        if (mayBeTooLong && byteLength(result, charset) > RESULT_BYTES_MAX) return tooLong(execution, 'concat');
      }
      return result;
    }),
};

/** A function of a string and a count, which is taken for 0 when negative. */
function counted(
  name: string,
  apply: (text: string, count: number, charset: Charset, execution: Execution) => string | null,
): SqlFunction {
  return {
    operands: [2, 2],
    apply({ planner }, [subject, count]) {
      const times = mapped(asInteger(count), (value) => Math.min(Math.max(0, Number(value)), 2 ** 31));
      // MariaDB reads a constant count beforehand to size the result, so its warnings come once more.
      if (count.constant) planner.atStart((execution) => times(NO_ROW, execution));
      return derived(planner, name, [subject], ([text], charset) =>
        combined(text, times, (value, n, execution) => apply(value, n, charset, execution)),
      );
    },
  };
}

function pad(name: 'lpad' | 'rpad'): SqlFunction {
  return {
    operands: [2, 3],
    apply: ({ planner }, [subject, length, filler = textOperand(() => ' ', 'NUMERIC')]) =>
      derived(planner, name, [subject, filler], ([text, fill], charset) =>
        combined(
          combined(text, fill, (value, padding) => [value, padding]),
          asInteger(length),
          ([value, padding], wanted, execution) => {
            if (wanted < 0) return null;
            const missing = Number(wanted) - characterCount(value);
            if (missing <= 0) return sliceCharacters(value, 0, Number(wanted));
            if (Number(wanted) * charset.characterBytesMax > RESULT_BYTES_MAX) return tooLong(execution, name);
            if (padding === '') return null;
            const added = sliceCharacters(padding.repeat(Math.ceil(missing / characterCount(padding))), 0, missing);
            return name === 'lpad' ? added + value : value + added;
          },
        ),
      ),
  };
}

/** MariaDB changes case one character at a time, so ß stays ß. */
function changeCase(name: string, change: (character: string) => string): SqlFunction {
  return {
    operands: [1, 1],
    apply: ({ planner }, operands) =>
      derived(planner, name, operands, ([text], charset) => {
        const changeOne = (character: string): string => {
          const changed = change(character);
          return changed.length === 1 && !charset.foreign?.test(changed) ? changed : character;
        };
        return charset === BINARY ? text : mapped(text, (value) => value.replace(/\p{L}/gu, changeOne));
      }),
  };
}

function measure(size: (text: string, charset: Charset) => number): SqlFunction {
  return {
    operands: [1, 1],
    apply(_, [operand]) {
      const charset = charsetOf(operand);
      return integerOperand(mapped(asText(operand, charset), (text) => size(text, charset)));
    },
  };
}

const hex: SqlFunction = {
  operands: [1, 1],
  apply(_, [operand]) {
    if (operand.type !== 'string' && operand.type !== 'datetime') {
      return textOperand(
        mapped(asInteger(operand), (value) => BigInt.asUintN(64, BigInt(value)).toString(16).toUpperCase()),
      );
    }
    const digits = (byte: string): string => byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0');
    return textOperand(
      mapped(asText(operand, BINARY), (bytes, execution) =>
        bytes.length * 2 > RESULT_BYTES_MAX ? tooLong(execution, 'hex') : bytes.replace(/./gs, digits),
      ),
    );
  },
};

export const STRING_FUNCTIONS: Record<string, SqlFunction> = {
  CONCAT: concat,
  REPEAT: counted('repeat', (text, count, charset, execution) =>
    byteLength(text, charset) * count > RESULT_BYTES_MAX ? tooLong(execution, 'repeat') : text.repeat(count),
  ),
  LEFT: counted('left', (text, count) => sliceCharacters(text, 0, count)),
  RIGHT: counted('right', (text, count) => (count === 0 ? '' : sliceCharacters(text, -count))),
  LPAD: pad('lpad'),
  RPAD: pad('rpad'),
  UPPER: changeCase('ucase', (character) => character.toUpperCase()),
  LOWER: changeCase('lcase', (character) => character.toLowerCase()),
  LENGTH: measure(byteLength),
  OCTET_LENGTH: measure(byteLength),
  CHAR_LENGTH: measure(characterCount),
  CHARACTER_LENGTH: measure(characterCount),
  HEX: hex,
};

export const LEADING_NUMBER = /^\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)/;
export const LEADING_INTEGER = /^\s*([+-]?\d+)/;

/** The number that a text starts with, and what follows it. Null when it starts with none. */
export function leadingNumber(
  text: string,
  pattern = LEADING_NUMBER,
): { number: string; rest: 'nothing' | 'spaces' | 'text' } | null {
  const match = pattern.exec(text);
  if (!match) return null;
  const rest = text.slice(match[0].length);
  return { number: match[1], rest: rest === '' ? 'nothing' : rest.trim() === '' ? 'spaces' : 'text' };
}

const PLAIN_EXPONENT_MAX = 15;

/** The shortest digits that read back as the value, with an exponent only where zeros would pile up. */
export function formatDouble(value: number): string {
  const [mantissa, exponentText] = value.toExponential().split('e');
  const exponent = Number(exponentText);
  if (exponent < -PLAIN_EXPONENT_MAX || (exponent >= PLAIN_EXPONENT_MAX && Number.isInteger(value)))
    return `${mantissa}e${exponent}`;
  if (exponent >= 0) return String(value);
  return `${value < 0 ? '-' : ''}0.${'0'.repeat(-exponent - 1)}${mantissa.replace(/\D/g, '')}`;
}

export function roundHalfEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

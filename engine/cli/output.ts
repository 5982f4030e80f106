/** Tables and counts, printed as the `mariadb` client prints them. */
import stringWidth from 'string-width';

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Control characters in a user's value are shown as escapes, so that they cannot move the terminal's cursor. */
function visible(cell: string | null): string {
  return (cell ?? 'NULL').replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** A table in the style of the server's own client, without a final newline. Columns of numbers align right. */
export function boxedTable(columns: readonly string[], rows: readonly (readonly (string | null)[])[]): string {
  const [head, ...body] = [columns, ...rows].map((row) => row.map(visible));
  const widths = head.map((name, i) =>
    body.reduce((max, row) => Math.max(max, stringWidth(row[i])), stringWidth(name)),
  );
  const numeric = head.map((_, i) => body.every((row) => /^(-?[\d.]+%?|NULL|)$/.test(row[i])));
  const line = (row: readonly string[], isHead = false): string => {
    const cells = row.map((cell, i) => {
      const padding = ' '.repeat(widths[i] - stringWidth(cell));
      return numeric[i] && !isHead ? padding + cell : cell + padding;
    });
    return `| ${cells.join(' | ')} |`;
  };
  const rule = `+${widths.map((width) => '-'.repeat(width + 2)).join('+')}+`;
  return [rule, line(head, true), rule, ...body.map((row) => line(row)), rule].join('\n');
}

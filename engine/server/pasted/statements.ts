// The statements in pasted text: a script, or what the command-line client printed in a box, vertically or with tabs.
// Printed statements have no semicolons, so a line that begins like a statement begins one.

import { revealVersioned } from '../../sql/pieces';
import { quoteName } from '../../sql/quoting';
import { splitScript } from '../../sql/script';
import { PROMPT_SOURCE, withoutTerminalCodes } from '../../sql/transcript';

export interface Pasted {
  text: string;
  line: number;
}

const PROMPT = new RegExp(`^\\s*${PROMPT_SOURCE}\\s?`);
const DUMP_HEADER = /^-- (?:Host: .*?\s)?Database: (\S+)\s*$/;
const DECORATION =
  /^\s*(\+[-+]+\s*$|\*+ \d+\. row|\d+ rows? in set|Empty set|Query OK|Database changed|ERROR \d|(Table|View|character_set_client|collation_connection): |\|? *Grants for |\|? *(Table|View)[ |\t]+Create )/;
const LABEL = /^\s*(?:(?:Grants|CREATE USER) for .*?|Create (?:Table|View)): (?=GRANT|REVOKE|SET|CREATE)/;
const NAME_CELL = /^(?:\| [^|]*\| +|[^\t]+\t)(?=CREATE )/;
const LAST_CELLS = /(?<! )(?: *\| \w+ *\| \w+)? *\|\s*$|\t\w+\t\w+_\w+\s*$/;
const START = /^\s*(GRANT (?!OPTION\b(?! ON))|REVOKE |CREATE |USE (?!INDEX|KEY)|SHOW |SET DEFAULT ROLE )/i;
const BATCH_ESCAPES: Record<string, string> = { n: ' ', t: ' ', '\\': '\\' };

/** The SQL on a line, and whether the statement must end with it. */
function undress(line: string): { sql: string; isLast: boolean } {
  const bare = line.replace(LABEL, '');
  if (DECORATION.test(bare)) return { sql: '', isLast: true };
  const isTabbed = /^[^\t|]+\tCREATE /.test(bare);
  const inner = bare.replace(NAME_CELL, '').replace(/^\s*(\| |-> )/, '');
  const sql = inner.trimEnd().endsWith('|') || isTabbed ? inner.replace(LAST_CELLS, '') : inner.replace(/\\G\s*$/, ';');
  if (isTabbed) return { sql: sql.replace(/\\([nt\\])/g, (_, letter: string) => BATCH_ESCAPES[letter]), isLast: false };
  // Without `--raw`, batch output doubles the backslash of an escaped wildcard.
  return { sql: sql.replace(/\\\\([_%])/g, '\\$1'), isLast: sql !== inner };
}

export function pastedStatements(text: string): Pasted[] {
  const chunks: Pasted[] = [];
  let open: Pasted | undefined;
  const tidy = withoutTerminalCodes(text)
    .replace(/\r\r?\n|\r/g, '\n')
    .replace(/^\ufeff/gm, '');
  const uncommented = tidy.replace(/^[ \t]*\/\*(?!M?!)[\s\S]*?(\*\/|$(?![\s\S]))/gm, (comment, end) =>
    end ? comment.replace(/.+/g, '') : comment,
  );
  for (const [i, written] of uncommented.split('\n').entries()) {
    const database = PROMPT.exec(written)?.[1] ?? DUMP_HEADER.exec(written)?.[1];
    if (database && database !== '(none)')
      chunks.push({ text: `USE ${quoteName(database.replaceAll('`', ''))}`, line: i + 1 });
    const { sql, isLast } = undress(written.replace(PROMPT, ''));
    if (open && !database && (!START.test(sql) || /,\s*$/.test(open.text.slice(-80)))) open.text += `\n${sql}`;
    else {
      open = { text: sql, line: i + 1 };
      chunks.push(open);
    }
    if (isLast) open = undefined;
  }
  return chunks.flatMap((chunk) =>
    splitScript(chunk.text).map(({ text, line }) => ({
      text: revealVersioned(text).trim(),
      line: chunk.line + line - 1,
    })),
  );
}

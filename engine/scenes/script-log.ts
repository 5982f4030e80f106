/** Runs a console's script and keeps what the console shows of it. */
import type { Answer } from '../server/answer';
import { type Client, runStatement } from '../server/client';
import { type Place, placeAfter, splitScript } from '../sql/script';
import { runAlone } from '../threads/thread';

/** An answer cut down to what a console can show. */
export interface ShownAnswer extends Answer {
  readonly rowCount?: number;
}

export interface LoggedStatement {
  readonly sql: string;
  readonly answer: ShownAnswer;
  /** Where an error lies in the script. */
  readonly place?: { readonly offset: number; readonly line: number; readonly column: number };
}

const ROWS_SHOWN_MAX = 200;
const CHARACTERS_SHOWN_MAX = 400;

export function shorten(text: string, charactersMax: number): string {
  return text.length > charactersMax ? `${[...text.slice(0, charactersMax)].slice(0, -1).join('')}…` : text;
}

function shown(answer: Answer): ShownAnswer {
  if (!answer.rows) return answer;
  const brief = (cell: string | null): string | null =>
    cell && !cell.includes('\n') ? shorten(cell, CHARACTERS_SHOWN_MAX) : cell;
  return {
    ...answer,
    rows: answer.rows.slice(0, ROWS_SHOWN_MAX).map((row) => row.map(brief)),
    rowCount: answer.rows.length,
  };
}

export const logged = (sql: string, answer: Answer): LoggedStatement => ({
  sql: shorten(sql, CHARACTERS_SHOWN_MAX),
  answer: shown(answer),
});

/** A script's statements, for a lab that runs them one by one. */
export const statementsOf = (script: string): string[] => Array.from(splitScript(script), ({ text }) => text);

/** Stops at the first error, as the server's own client does. */
export function logScript(
  script: string,
  answerOf: (text: string, start: Place) => Answer,
  afterEach?: (answer: ShownAnswer) => void,
): LoggedStatement[] {
  const log: LoggedStatement[] = [];
  for (const statement of splitScript(script)) {
    const { sql, answer } = logged(statement.text, answerOf(statement.text, statement));
    afterEach?.(answer);
    if (answer.error) {
      const offset = statement.offset + (answer.error.offset ?? 0);
      return [...log, { sql, answer, place: { offset, ...placeAfter(script.slice(0, offset)) } }];
    }
    log.push({ sql, answer });
  }
  return log;
}

/** For a server on which no other thread runs. */
export function runScript(
  client: Client,
  script: string,
  afterEach?: (answer: ShownAnswer) => void,
): LoggedStatement[] {
  return logScript(
    script,
    (text, start) => runAlone(client.server.thread, runStatement(client, text, start)),
    afterEach,
  );
}

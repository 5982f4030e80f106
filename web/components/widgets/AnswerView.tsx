import type { ReactElement } from 'react';
import type { ShownAnswer } from '../../workers/pages';
import { counted } from '../wording';
import { ResultTable } from './ResultTable';

/** What the server's own client would print under a statement. */
export function answerLine({ columns, rowCount = 0, affectedRows = 0 }: ShownAnswer): string {
  if (!columns) return `Query OK, ${counted(affectedRows, 'row')} affected`;
  return rowCount === 0 ? 'Empty set' : `${counted(rowCount, 'row')} in set`;
}

export function AnswerView({ answer }: { readonly answer: ShownAnswer }): ReactElement {
  const { error, columns = [], rows = [], rowCount = 0, warnings = [] } = answer;
  if (error) {
    return (
      <p className="problem" role="alert">
        <b>Error {error.code}</b> {error.message}
      </p>
    );
  }
  return (
    <>
      {rows.length > 0 && <ResultTable columns={columns} rows={rows} />}
      <p className="note">
        {answerLine(answer)}
        {rows.length < rowCount && `; the first ${rows.length} are shown`}
      </p>
      {warnings.map(({ level, code, message }, i) => (
        <p className="note" key={i}>
          {level} {code}: {message}
        </p>
      ))}
    </>
  );
}

import type { ReactElement } from 'react';
import type { ShownAnswer } from '../../workers/answers';
import ui from '../styles/ui.module.css';
import { answerLine } from '../wording';
import { ResultTable } from './ResultTable';

export function AnswerView({ answer }: { readonly answer: ShownAnswer }): ReactElement {
  const { error, columns = [], rows = [], rowCount = 0, warnings = [] } = answer;
  if (error) {
    return (
      <p className={ui.problem} role="alert">
        <b>Error {error.code}</b> {error.message}
      </p>
    );
  }
  return (
    <>
      {rows.length > 0 && <ResultTable columns={columns} rows={rows} />}
      <p className={ui.note}>
        {answerLine(answer)}
        {rows.length < rowCount && `; the first ${rows.length} are shown`}
      </p>
      {warnings.map(({ level, code, message }, i) => (
        <p className={ui.note} key={i}>
          {level} {code}: {message}
        </p>
      ))}
    </>
  );
}

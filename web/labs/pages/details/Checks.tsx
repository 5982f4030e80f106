import classes from 'clsx';
import type { ReactElement } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { Section } from '../../../components/widgets/Section';
import { Term } from '../../../components/widgets/Term';
import type { FocusView } from '../worker';
import styles from './details.module.css';

function checksumText({ kind, matches }: FocusView['checksum']): string {
  if (kind === null) return matches === false ? 'would not match on disk' : 'is set on disk only';
  return matches ? `matches (${kind})` : 'does not match';
}

export function Checks({
  focus,
  isMidOperation,
}: {
  readonly focus: FocusView;
  readonly isMidOperation: boolean;
}): ReactElement {
  const { fault, checksum, checkNames, page } = focus;
  const isPartial = page.fieldNames.length === 0;
  return (
    <Section title="Checks">
      {!fault && (
        <p className={classes(ui.verdict, ui.good)}>
          Its structure is valid
          {isPartial && <span className={ui.soft}>, as far as can be told without its table’s definition</span>}.
        </p>
      )}
      {fault && isMidOperation && <p className={ui.note}>In mid-change, hidden by its X latch.</p>}
      {fault && !isMidOperation && (
        <p className={ui.problem}>
          <b>
            Check {fault.check} {fault.fatal ? 'fails' : 'objects, though the page still counts as valid'}
          </b>{' '}
          (“{checkNames[fault.check - 1]}”). {fault.message}
        </p>
      )}
      <p className={classes(ui.verdict, checksum.matches === null ? ui.soft : checksum.matches ? ui.good : ui.bad)}>
        Its <Term of="checksum" /> {checksumText(checksum)}.
      </p>
      <details className={ui.minor}>
        <summary>The {checkNames.length} checks</summary>
        <ol className={classes(ui.note, styles.checks)}>
          {checkNames.map((name) => (
            <li key={name}>{name}</li>
          ))}
        </ol>
      </details>
    </Section>
  );
}

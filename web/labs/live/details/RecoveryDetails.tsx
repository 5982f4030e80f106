/** The stages of a recovery, its counts, and its latest records. */

import type { ReactElement } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { Fact, Facts, Section } from '../../../components/widgets/Section';
import { Term } from '../../../components/widgets/Term';
import { grouped } from '../../../components/wording';
import { textOf } from '../../../player/sentence';
import { eventText } from '../recovery-words';
import type { RecoveryFrame } from '../worker';
import styles from './details.module.css';

const STAGES: readonly (readonly [RecoveryFrame['stage'], string, string])[] = [
  ['disk-read', 'Read the disk', 'Its pages have every change from before the last checkpoint.'],
  [
    'redo',
    'Replay the log',
    'Every whole mini-transaction is done again, except on a page that has it already or is freed later.',
  ],
  ['torn-tail', 'Drop a torn tail', 'The crash may have cut the last one short.'],
  ['undo', 'Undo', 'Statements that never finished are taken back.'],
  ['purged', 'Purge', 'Rows that finished statements deleted are removed.'],
  ['reloaded', 'Reload', 'The catalog, events, grants and servers come from their tables.'],
  ['checked', 'Checkpoint', 'The mended pages are saved.'],
];

export function RecoveryDetails({
  frame: { stage, counts, log, events },
}: {
  readonly frame: RecoveryFrame;
}): ReactElement {
  return (
    <>
      <Section title="How it recovers">
        <ol className={styles.stages}>
          {STAGES.map(([kind, title, text]) => (
            <li key={kind} aria-current={kind === stage ? 'step' : undefined}>
              <b>{title}</b>
              <p className={ui.note}>{text}</p>
            </li>
          ))}
        </ol>
      </Section>
      <Section title="Records">
        <Facts>
          <Fact name={<Term of="checkpoint">checkpoint at byte</Term>} value={grouped(log.from)} />
          <Fact name={<Term of="redo log">log ends at byte</Term>} value={grouped(log.to)} />
          <Fact name="replayed" value={grouped(counts.applied)} />
          <Fact name="skipped" value={grouped(log.read - counts.applied)} />
          <Fact name="undone" value={grouped(counts.removed + counts.restored)} />
          <Fact name="torn bytes dropped" value={grouped(counts.tornBytes)} />
        </Facts>
        <ol className={ui.stack} aria-label="The latest records">
          {events.map((event, i) => (
            <li key={i} className={ui.note}>
              {'lsn' in event && <code>{grouped(event.lsn)}</code>} {textOf(eventText(event))}
            </li>
          ))}
        </ol>
      </Section>
    </>
  );
}

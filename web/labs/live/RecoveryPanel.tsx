/** The log from its last checkpoint to its end, and the latest steps of the recovery. */
import type { ReactElement } from 'react';
import { Panel, Section } from '../../components/widgets/Panel';
import { Term } from '../../components/widgets/Term';
import { counted, grouped } from '../../components/wording';
import type { RecoveryEvent, RecoveryFrame } from '../../workers/live';
import { recoveryText } from './words';

const STAGES: Readonly<Record<RecoveryEvent['kind'], readonly [string, string]>> = {
  'disk-read': ['Read the disk', 'Its pages are as the last checkpoint left them.'],
  redo: [
    'Replay the log',
    'Every whole mini-transaction is done again, unless the page’s log sequence number shows that it has it.',
  ],
  'torn-tail': ['Drop a torn tail', 'The crash may have cut the last one short.'],
  undo: ['Undo', 'Statements that never finished are taken back.'],
  purged: ['Purge', 'Rows that finished statements deleted are removed.'],
  reloaded: ['Reload', 'The catalog, events, grants and servers come from their tables.'],
};

export function RecoveryStages({ recovery: { events } }: { readonly recovery: RecoveryFrame }): ReactElement {
  return (
    <Section title="How it recovers">
      <ol className="stack recovery-stages">
        {Object.entries(STAGES).map(([kind, [title, text]]) => (
          <li key={kind} aria-current={kind === events.at(-1)?.kind ? 'step' : undefined}>
            <b>{title}</b>
            <p className="note">{text}</p>
          </li>
        ))}
      </ol>
    </Section>
  );
}

export function RecoveryPanel({
  recovery: { log, events, counts, position },
}: {
  readonly recovery: RecoveryFrame;
}): ReactElement {
  const share = (lsn: number): string => `${(100 * (lsn - log.from)) / Math.max(1, log.to - log.from)}%`;
  const caption = `${counted(counts.applied, 'record')} replayed, ${grouped(counts.skipped)} skipped, ${counts.undone} undone${counts.tornBytes > 0 ? `, ${counted(counts.tornBytes, 'torn byte')} dropped` : ''}`;
  return (
    <Panel className="recovery" title="Recovery" caption={caption}>
      <div className="log-strip">
        <i style={{ width: share(log.at) }} />
        {log.tornFrom !== null && <i className="torn" style={{ left: share(log.tornFrom) }} />}
      </div>
      <p className="row note">
        <span>
          <Term of="checkpoint" /> at {grouped(log.from)}
        </span>
        <span className="push">
          the <Term of="redo log" /> ends at {grouped(log.to)}
        </span>
      </p>
      <ol>
        {events.map((event, i) => (
          <li key={position - events.length + i} aria-current={i === events.length - 1 ? 'step' : undefined}>
            <code className="soft">{'lsn' in event ? grouped(event.lsn) : ''}</code>
            <span>
              {recoveryText(event)
                .map((part) => (typeof part === 'string' ? part : part.strong))
                .join('')}
            </span>
          </li>
        ))}
      </ol>
    </Panel>
  );
}

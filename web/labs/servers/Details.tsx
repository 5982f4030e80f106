/** The selected server's fields, each connection's steps, and the server's own names. */

import type { ReactElement } from 'react';
import ui from '../../components/styles/ui.module.css';
import { Answers } from '../../components/widgets/Console';
import { Fact, Facts, Section } from '../../components/widgets/Section';
import { Term } from '../../components/widgets/Term';
import { counted } from '../../components/wording';
import { lab } from './lab';
import { FIELDS, type Pair, pairUp, valueText } from './pairs';
import styles from './servers.module.css';
import { CONNECTIONS, jobText, masked, nameOfThread, waitText, wordsFor } from './words';
import type { ActorView, ServersFrame, ServersTimeline } from './worker';

function consequence({ row, entry, differs }: Pair, { lock }: ServersFrame): string {
  if (differs && lock.writer !== null)
    return 'Its two copies differ, but no lookup can see that while the lock is held for writing.';
  const heals = 'FLUSH PRIVILEGES, or a successful ALTER of any server, heals it.';
  if (!entry)
    return `Only a row. ALTER, DROP and lookups ask the cache and say that it does not exist; CREATE finds the row and says that it does. ${heals}`;
  if (!row)
    return `Only an entry. Lookups still find it, CREATE says that it exists, and ALTER that it does not. ${heals}`;
  return differs ? `Lookups get the cached values, not the table’s. ${heals}` : 'Its row and its entry agree.';
}

function Selected({ frame }: { readonly frame: ServersFrame }): ReactElement {
  const { selected, showsPasswords } = lab.use(({ view }) => view);
  const [pair, old] = [frame, frame.before].map((each) => pairUp(each).find(({ key }) => key === selected));
  return (
    <>
      <Section title={`Server ${selected}`}>
        <p>
          {pair
            ? consequence(pair, frame)
            : 'It is in neither the table nor the cache. Click a server to see its fields.'}
        </p>
        <label>
          <input
            type="checkbox"
            checked={showsPasswords}
            onChange={({ target }) => lab.setView({ showsPasswords: target.checked })}
          />{' '}
          Show passwords
        </label>
      </Section>
      {(['row', 'entry'] as const).map((side) => {
        const [own, was] = [pair?.[side], old?.[side]];
        return (
          own && (
            <Section key={side} title={side === 'row' ? 'Its row' : 'Its cache entry'}>
              <Facts>
                {FIELDS.map((field) => (
                  <Fact
                    key={field}
                    name={field}
                    value={valueText(own, field, showsPasswords)}
                    was={was && valueText(was, field, showsPasswords)}
                  />
                ))}
              </Facts>
            </Section>
          )
        );
      })}
    </>
  );
}

interface StepsProps extends Pick<ServersTimeline, 'operations'> {
  readonly actor: ActorView;
}

/** The steps of the operation that a connection is in, or was last in. */
function Steps({ actor: { taken, pending }, operations }: StepsProps): ReactElement {
  const lists: readonly (readonly string[])[] = operations;
  const named = [...taken, pending ?? ''].filter((step) => lists.some((list) => list.includes(step)));
  const latest = named.at(-1) ?? '';
  const steps = lists.find((list) => list.includes(latest)) ?? [];
  const done = named.slice(named.lastIndexOf(steps[0]));
  const [current, reached] = [pending && latest, steps.indexOf(latest)];
  return (
    <ol>
      {steps.map((step, i) => (
        <li
          key={step}
          className={styles.step}
          aria-current={step === current ? 'step' : undefined}
          data-state={i > reached || step === current ? undefined : done.includes(step) ? 'done' : 'skipped'}
        >
          {wordsFor(step)[0]}
        </li>
      ))}
    </ol>
  );
}

export function Details(): ReactElement | null {
  const { step, view } = lab.use();
  if (!step) return null;
  const { after: frame, timeline } = step;
  const { lock, openTables, actors, poolBytes } = frame;
  const apart = pairUp(frame).filter(({ differs }) => differs).length;
  const names = (threads: readonly number[]): string => threads.map(nameOfThread).join(', ') || 'nobody';
  return (
    <>
      <Selected frame={frame} />
      {actors.map(
        (actor, i) =>
          actor.job && (
            <Section key={i} title={CONNECTIONS[i]}>
              {actor.answers.length > 0 && (
                <Answers statements={actor.answers.map((each) => masked(each, view.showsPasswords))} />
              )}
              {(actor.pending || actor.answers.length === 0) && (
                <code className={styles.job}>{jobText(actor.job, view.showsPasswords)}</code>
              )}
              <Steps actor={actor} operations={timeline.operations} />
              {actor.isBlocked && <p className={ui.problem}>It {waitText(actor, frame)}.</p>}
              {actor.clone && (
                <p>
                  Its <Term of="clone" /> says host {actor.clone.host}, port {actor.clone.port}.
                </p>
              )}
            </Section>
          ),
      )}
      <Section title="What they share">
        <Facts>
          <Fact
            name="table and cache"
            value={apart > 0 ? `they disagree on ${counted(apart, 'server')}` : 'they agree'}
          />
          <Fact name="the cache’s memory" value={counted(poolBytes, 'byte')} />
          <Fact
            name="THR_LOCK_servers"
            value={lock.writer !== null ? 'held for writing' : lock.readers.length > 0 ? 'held for reading' : 'free'}
          />
          <Fact name="holding it" value={names(lock.writer === null ? lock.readers : [lock.writer])} />
          <Fact name="waiting for it" value={names(lock.waiting)} />
        </Facts>
      </Section>
      <Section title="Open tables">
        {openTables.length === 0 && <p className={ui.note}>None that names a server.</p>}
        {openTables.map(({ table, server, thread, inUse }) => (
          <p key={`${thread} ${table}`}>
            {nameOfThread(thread)} has <code>{table}</code> open, which names {server}. It is{' '}
            {inUse ? 'in use' : 'idle'}.
          </p>
        ))}
      </Section>
      <p className={ui.note}>
        Server definitions follow MariaDB 10.11. They are only stored: nothing ever connects anywhere.
      </p>
    </>
  );
}

/** One connection: where it stands in its operation, what it waits for, and its clone. */
import classes from 'clsx';
import type { ReactElement } from 'react';
import { Button } from '../../components/widgets/Button';
import { Panel } from '../../components/widgets/Panel';
import { Term } from '../../components/widgets/Term';
import { Definition } from './Copies';
import { areSame, keyOf } from './pairs';
import { REMOTE_TABLE } from './presets';
import { act, useServers } from './store';
import { CONNECTIONS, jobText, waitText, wordsFor } from './words';
import type { ActorView, Job, ServersFrame } from './worker';

function Steps({ actor: { taken, pending } }: { readonly actor: ActorView }): ReactElement {
  const operations = useServers((state) => state.timeline?.operations ?? null);
  const lists: readonly (readonly string[])[] = operations ?? [];
  // A wait is on no list, so a connection that waits is still in the step that it last began.
  const named = [...taken, pending ?? ''].filter((step) => lists.some((list) => list.includes(step)));
  const latest = named.at(-1) ?? '';
  const steps = lists.find((list) => list.includes(latest)) ?? [];
  const done = named.slice(named.lastIndexOf(steps[0]));
  const [current, reached] = [pending && latest, steps.indexOf(latest)];
  return (
    <ol className="operation">
      {steps.map((step, i) => (
        <li
          key={step}
          aria-current={step === current ? 'step' : undefined}
          className={classes(i <= reached && step !== current && (done.includes(step) ? 'done' : 'skipped'))}
        >
          {wordsFor(step)[0]}
        </li>
      ))}
    </ol>
  );
}

export function ConnectionCard({
  frame,
  connection,
}: {
  readonly frame: ServersFrame;
  readonly connection: number;
}): ReactElement {
  const { selected, showsPasswords } = useServers();
  const actor = frame.actors[connection];
  const { job, pending, isBlocked, clone } = actor;
  const name = CONNECTIONS[connection];
  const entry = clone ? frame.cache.find((each) => keyOf(each) === keyOf(clone)) : undefined;
  const isUsing = frame.openTables.some(({ thread, inUse }) => thread === connection + 1 && inUse);
  const offer = (label: string, begun: Job): ReactElement => (
    <Button small aria-label={`${name}: ${label}`} onClick={() => act({ kind: 'begin', connection, job: begun })}>
      {label}
    </Button>
  );
  return (
    <Panel
      className={classes('actor', `hue-${connection + 1}`)}
      title={name}
      caption={isBlocked ? 'blocked' : pending ? 'running' : 'idle'}
    >
      <div className="row">
        {pending ? (
          (['step', 'run'] as const).map((kind) => (
            <Button
              key={kind}
              small
              aria-label={`${name}: ${kind}`}
              disabled={isBlocked}
              onClick={() => act({ kind, connection })}
            >
              {kind === 'step' ? 'Step' : 'Run'}
            </Button>
          ))
        ) : connection === 0 ? (
          <>
            {offer('Alter', {
              kind: 'sql',
              text: `ALTER SERVER \`${selected.replaceAll('`', '``')}\` OPTIONS (PORT ${(frame.cache.find((each) => keyOf(each) === selected)?.port ?? 0) + 1})`,
            })}
            {offer('Drop', { kind: 'sql', text: `DROP SERVER \`${selected.replaceAll('`', '``')}\`` })}
            {offer('Reload', { kind: 'sql', text: 'FLUSH PRIVILEGES' })}
          </>
        ) : (
          <>
            {offer('Look up', { kind: 'lookup', name: selected })}
            {isUsing ? offer('Finish', { kind: 'release' }) : offer('Use table', { kind: 'open', ...REMOTE_TABLE })}
          </>
        )}
      </div>
      {job && <code className="job">{jobText(job, showsPasswords)}</code>}
      {!job && (
        <p className="note">
          {connection === 0
            ? 'It runs the console’s SQL. These buttons act on the selected server.'
            : 'It can look the selected server up, or use a table that names sales.'}
        </p>
      )}
      <Steps actor={actor} />
      {isBlocked && <p className="problem">It {waitText(actor, frame)}.</p>}
      {clone && (
        <div className="copy clone">
          <p className="note">
            Its <Term of="clone" />
            {!areSame(clone, entry) && <b>: the original {entry ? 'has changed' : 'is gone'}</b>}
          </p>
          <Definition own={clone} other={entry} />
        </div>
      )}
    </Panel>
  );
}

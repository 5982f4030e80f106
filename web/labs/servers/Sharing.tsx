/** What the connections share besides the definitions: the one lock, and the open tables. */
import type { ReactElement } from 'react';
import { useTravel } from '../../components/hooks/useTravel';
import { Panel } from '../../components/widgets/Panel';
import { nameOfThread } from './words';
import type { ServersFrame } from './worker';

function Who({ thread }: { readonly thread: number }): ReactElement {
  return (
    <span className={`who hue-${thread}`} data-travels={thread}>
      {nameOfThread(thread)}
    </span>
  );
}

export function Sharing({ frame: { lock, openTables } }: { readonly frame: ServersFrame }): ReactElement {
  const holders = lock.writer === null ? lock.readers : [lock.writer];
  const mode = lock.writer !== null ? 'held for writing' : holders.length > 0 ? 'held for reading' : 'free';
  return (
    <div className="sharing">
      <Panel title="THR_LOCK_servers" caption={mode}>
        <div ref={useTravel()} className="lock-places">
          {(
            [
              ['holding', holders],
              ['waiting', lock.waiting],
            ] as const
          ).map(([place, threads]) => (
            <div key={place} className="row">
              <span className="note">{place}</span>
              {threads.map((thread) => (
                <Who key={thread} thread={thread} />
              ))}
            </div>
          ))}
        </div>
      </Panel>
      <Panel title="Open tables">
        {openTables.length === 0 && <p className="note">None that names a server.</p>}
        {openTables.map(({ table, server, thread, inUse }) => (
          <p key={`${thread} ${table}`} className="row">
            <Who thread={thread} />{' '}
            <code>
              {table} → {server}
            </code>
            <span className="note push">{inUse ? <b>in use</b> : 'idle'}</span>
          </p>
        ))}
      </Panel>
    </div>
  );
}

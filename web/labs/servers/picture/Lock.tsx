/** The lock as a room, and the connections that walk to it, into it and home again. */
import type { ReactElement } from 'react';
import { Defined } from '../../../components/widgets/Term';
import { part } from '../../../player/surroundings';
import { along, mix, phase, pulse } from '../../kit/motion';
import { Room } from '../../kit/rooms/Room';
import { Token } from '../../kit/rooms/threads';
import { LABEL_SIZE } from '../../kit/text';
import { CONNECTIONS } from '../words';
import type { ServersFrame } from '../worker';
import { doorstepOf, routeOf, spotOf } from './layout';
import styles from './picture.module.css';
import { LANDED, type Staging } from './staging';

const INITIALS = ['A', 'R1', 'R2'];

interface Props {
  readonly staging: Staging;
  readonly progress: number;
}

const isTurnedAway = ({ before, after }: Staging, connection: number): boolean =>
  after.lock.waiting.includes(connection + 1) && !before.lock.waiting.includes(connection + 1);

/** The door shuts behind a writer and opens before it leaves. Readers leave it open, except to a writer. */
function opennessOf(staging: Staging, progress: number): number {
  const { before, after, deed } = staging;
  const [was, now] = [before, after].map(({ lock }) => Number(lock.writer === null));
  if (now && deed && isTurnedAway(staging, deed.connection))
    return 1 - phase(progress, 0.1, 0.35) + phase(progress, 0.75, 1);
  return mix(was, now, now ? phase(progress, 0, 0.25) : phase(progress, 0.75, 1));
}

const modeOf = ({ lock }: ServersFrame): string =>
  lock.writer !== null ? 'writing' : lock.readers.length > 0 ? 'reading' : 'free';

export function Lock({ staging, progress }: Props): ReactElement {
  const { room, door, queue, font, shelves, isNarrow } = staging.plan;
  const x = (room.x + shelves.cache.x) / 2 + 1;
  return (
    <g {...part('Lock', 'THR_LOCK_servers')}>
      <rect className={styles.slot} {...queue} rx={queue.width / 2} />
      {!isNarrow && (
        <text
          className={styles.soft}
          x={queue.x + queue.width / 2}
          y={queue.y + queue.height + LABEL_SIZE}
          textAnchor="middle"
        >
          queue
        </text>
      )}
      <Room box={room} door={door} openness={opennessOf(staging, progress)} swingDegrees={isNarrow ? 140 : 130} />
      <Defined of="servers lock">
        <text
          className={styles.title}
          x={x}
          y={shelves.cache.y + font * 0.95}
          fontSize={font}
          textAnchor="middle"
          tabIndex={0}
        >
          Lock
        </text>
      </Defined>
      {!isNarrow && (
        <text
          className={styles.soft}
          x={x}
          y={shelves.cache.y + font * 2.1}
          fontSize={Math.max(LABEL_SIZE, font - 3)}
          textAnchor="middle"
        >
          {modeOf(progress < LANDED ? staging.before : staging.after)}
        </text>
      )}
    </g>
  );
}

export function Walkers({ staging, progress }: Props): ReactElement {
  const { plan, before, after, deed } = staging;
  return (
    <>
      {CONNECTIONS.map((name, connection) => {
        const [from, to] = [before, after].map((frame) => spotOf(frame, connection));
        const isOwn = deed?.connection === connection;
        const route = routeOf(plan, connection, from, to);
        const walked = from === 'inside' ? phase(progress, 0.15, 0.95) : phase(progress, 0, LANDED);
        const at = isTurnedAway(staging, connection)
          ? along([route[0], doorstepOf(plan)], phase(progress, 0, 0.42) - phase(progress, 0.5, LANDED))
          : along(route, walked);
        const [slept, sleeps] = [before, after].map(({ actors }) =>
          Number(actors[connection].pending?.startsWith('servers-wait') ?? false),
        );
        const isWorking = isOwn && route.length === 1 && !sleeps;
        const { job } = after.actors[connection];
        return (
          <Token
            key={name}
            thread={connection}
            name={INITIALS[connection]}
            at={at}
            radius={plan.radius * (isWorking ? 1 + 0.18 * pulse(progress, 0, 0.4) : 1)}
            shape={(job ? job.kind === 'sql' : connection === 0) ? 'square' : 'round'}
            sleep={mix(slept, sleeps, sleeps ? phase(progress, LANDED, 1) : phase(progress, 0, 0.2))}
          >
            <title>{name}</title>
          </Token>
        );
      })}
    </>
  );
}

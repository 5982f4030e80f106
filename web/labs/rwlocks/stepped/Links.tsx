/** What ties figures together: a cord between two visits of one thread, and an arrow from a sleeper to whom it waits for. */
import { group, pairs } from 'd3-array';
import type { ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import { flight, flightPath, mix, type Point, translated } from '../../kit/motion';
import { hueOfThread, threadHover } from '../../kit/rooms/threads';
import { actorAmong, type Posed } from '../floor/pose';
import styles from './links.module.css';

/** The point just outside one token, on the way to another. */
function rim(at: Posed, other: Posed): Point {
  const share = Math.min(0.5, (at.radius * 1.2 + 4) / Math.hypot(other.x - at.x, other.y - at.y));
  return { x: mix(at.x, other.x, share), y: mix(at.y, other.y, share) };
}

interface ArrowProps {
  readonly from: Posed;
  readonly to: Posed;
  readonly share: number;
  readonly isInRing: boolean;
}

function Arrow({ from, to, share, isInRing }: ArrowProps): ReactElement {
  // Neighbours in the queue have no room between them, so their arrow arches from head to head.
  const isLevel = Math.abs(from.y - to.y) < from.radius;
  const end = (at: Posed, other: Posed): Point =>
    isLevel ? { x: at.x + Math.sign(other.x - at.x) * at.radius * 0.3, y: at.y - at.radius - 6 } : rim(at, other);
  const [start, goal, lift] = [end(from, to), end(to, from), isLevel ? from.radius : 0];
  const [behind, head] = [flight(start, goal, lift, share - 0.05), flight(start, goal, lift, share)];
  const degrees = (Math.atan2(head.y - behind.y, head.x - behind.x) * 180) / Math.PI;
  return (
    <g
      className={styles.arrow}
      data-ring={isInRing || undefined}
      data-waits={`${from.figure.thread} ${to.figure.thread}`}
    >
      <path d={flightPath(start, goal, lift, share)} />
      <polygon points="4,0 -11,8 -11,-8" transform={`${translated(head)} rotate(${degrees})`} />
    </g>
  );
}

interface LinksProps {
  /** By lock. */
  readonly figures: readonly (readonly Posed[])[];
  /** Threads that each wait for the next, and how far that ring has been drawn. */
  readonly ring: readonly number[];
  readonly share: number;
}

export function Cords({ figures, ring, share }: LinksProps): ReactElement {
  const all = figures.flat().filter(({ opacity }) => opacity > 0);
  const cords = [...group(all, ({ figure }) => figure.thread).values()].flatMap((own) => pairs(own));
  return (
    <>
      {cords.map(([a, b]) => (
        <path
          key={`${a.track.key} ${b.track.key} ${a.track.end.x}`}
          className={styles.cord}
          style={hue(hueOfThread(a.figure.thread))}
          d={flightPath(a, b, Math.abs(a.x - b.x) * 0.08)}
          opacity={Math.min(a.opacity, b.opacity) * mix(0.3, 0.9, ring.includes(a.figure.thread) ? share : 0)}
          data-cord={a.figure.thread}
        />
      ))}
    </>
  );
}

/** The arrows of a deadlock, and those of the thread that is pointed at. */
export function Arrows({ figures, ring, share }: LinksProps): ReactElement {
  const lit = threadHover.use((state) => state.lit);
  const arrows = figures.flatMap((own) =>
    own.flatMap((from) => {
      const { thread, wait } = from.track.figure;
      const next = ring.includes(thread) && share > 0 ? ring[(ring.indexOf(thread) + 1) % ring.length] : null;
      const others = own.filter((each) => each !== from);
      return (wait?.blockers ?? []).flatMap((blocker) => {
        const to =
          others.find(({ figure }) => figure.thread === blocker && figure.zone === 'inside') ??
          actorAmong(others, blocker);
        const isInRing = blocker === next;
        return to && (isInRing || thread === lit) ? [{ from, to, isInRing, share: isInRing ? share : 1 }] : [];
      });
    }),
  );
  return (
    <>
      {arrows.map((arrow) => (
        <Arrow key={`${arrow.from.track.key} ${arrow.to.track.key}`} {...arrow} />
      ))}
    </>
  );
}

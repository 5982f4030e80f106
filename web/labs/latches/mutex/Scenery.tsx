/** What stands still in the picture of the mutex: the frame of the wait array, the ring, and the labels. */
import { memo, type ReactElement } from 'react';
import { DefinedLabel } from '../../../components/widgets/Term';
import { LABEL_SIZE, textWidth } from '../../kit/text';
import type { Layout } from './layout';
import styles from './mutex.module.css';

const DASHES = 18;

interface SceneryProps {
  readonly layout: Layout;
  /** Whom the sleepers wait for, if anybody. */
  readonly blockers: string;
  readonly hasArrivals: boolean;
  /** A clock takes the place of the words in the ring. */
  readonly hasClock: boolean;
}

export const Scenery = memo(({ layout, blockers, hasArrivals, hasClock }: SceneryProps): ReactElement => {
  const { array, ring, radius, fontSize, lobby, size, flag } = layout;
  const title = fontSize + 2;
  const dash = (2 * Math.PI * ring.radius) / DASHES;
  const clear = hasClock ? 0 : 2 * (ring.radius - radius) - 4;
  const hasNote = textWidth('a lap is a round') <= clear;
  const ringWords = ['spin here', 'spin'].find((each) => textWidth(each, fontSize) <= clear);
  return (
    <>
      <DefinedLabel of="wait array" className={styles.title} x={array.x + 2} y={array.y / 2} fontSize={title}>
        Wait array
      </DefinedLabel>
      <text
        className={styles.soft}
        x={array.x + textWidth('Wait array', title) + 8}
        y={array.y / 2 + 1}
        fontSize={Math.max(LABEL_SIZE, fontSize - 2)}
      >
        {blockers ? `sleepers wait for ${blockers}` : 'where threads sleep'}
      </text>
      <rect className={styles.array} {...array} rx={12} />
      <circle
        className={styles.ring}
        cx={ring.x}
        cy={ring.y}
        r={ring.radius}
        strokeWidth={Math.max(6, radius * 0.45)}
        strokeDasharray={`${dash * 0.62} ${dash * 0.38}`}
      />
      <g className={styles.soft} textAnchor="middle">
        <text x={ring.x} y={ring.y - (hasNote ? 10 : 0)} fontSize={fontSize}>
          {ringWords}
        </text>
        {hasNote && (
          <text x={ring.x} y={ring.y + 12}>
            a lap is a round
          </text>
        )}
        <text
          x={(lobby[0].x + Math.max(...lobby.map(({ x }) => x))) / 2}
          y={size.height - fontSize / 2 - 4}
          fontSize={Math.max(LABEL_SIZE, fontSize - 2)}
        >
          {hasArrivals && !layout.isNarrow && 'arriving threads'}
        </text>
      </g>
      <path className={styles.pole} d={`M${flag.x},${flag.foot}V${flag.top - 3}`} />
    </>
  );
});

/** These lie on the room, so they are drawn after it. */
export const RoomLabels = memo(({ layout: { room, fontSize } }: { readonly layout: Layout }): ReactElement => {
  const x = room.x + room.width / 2;
  const title = ['Inside the mutex', 'The mutex', 'Mutex'].find(
    (each) => textWidth(each, fontSize + 2) <= room.width - 10,
  );
  return (
    <g textAnchor="middle">
      <DefinedLabel of="mutex" className={styles.title} x={x} y={room.y + fontSize + 2} fontSize={fontSize + 2}>
        {title}
      </DefinedLabel>
      <DefinedLabel
        of="lock word"
        className={styles.soft}
        x={x}
        y={room.y + room.height - fontSize}
        fontSize={Math.max(LABEL_SIZE, fontSize - 2)}
      >
        lock word
      </DefinedLabel>
    </g>
  );
});

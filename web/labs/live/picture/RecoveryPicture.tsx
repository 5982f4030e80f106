/** A crash and its recovery: memory empties, the disk's pages come back, and the log's records fly into them. */
import { type ReactElement, useMemo } from 'react';
import type { Size } from '../../../components/hooks/useSize';
import { counted, grouped } from '../../../components/wording';
import { part } from '../../../player/surroundings';
import { type Box, centreOf, flight, flightPath, mix, phase, translated } from '../../kit/motion';
import { Caption } from '../../kit/Picture';
import { textWidth } from '../../kit/text';
import { dirtyPages, reloadedText } from '../recovery-words';
import { lab } from '../server';
import type { RecoveryFrame } from '../worker';
import styles from './picture.module.css';
import { layOutRecovery, type Parcel, parcelsOf, placeInLog, type RecoveryLayout } from './recovery-layout';
import { type PageHighlight, Trees } from './Trees';
import { movingCards } from './tree-layout';

const BANDS = [
  ['memory', 'Memory', 'lost in a crash'],
  ['log', 'Redo log', 'survives, and has every change since the last checkpoint'],
  ['disk', 'Disk', 'survives; a dashed page is older than the one in memory'],
] as const;

function Bands({ layout: { bands, titleHeight, trees } }: { readonly layout: RecoveryLayout }): ReactElement[] {
  return BANDS.map(([name, title, about]) => {
    const [box, size] = [bands[name], trees.fontSize + 4];
    const [x, y] = [box.x + 22 + textWidth(title, size), box.y + titleHeight / 2];
    const note = textWidth(about, trees.fontSize) <= box.width - x ? about : about.split(/[,;]/)[0];
    return (
      <g key={name} data-band={name}>
        <rect className={styles.band} {...box} rx={12} data-lasting={name !== 'memory' || undefined} />
        <text className={styles.title} x={box.x + 12} y={y} fontSize={size}>
          {title}
        </text>
        <text className={styles.note} x={x} y={y} fontSize={trees.fontSize}>
          {note}
        </text>
      </g>
    );
  });
}

interface LogProps {
  readonly layout: RecoveryLayout;
  /** How far along it the replay has got, and the checkpoint is. */
  readonly cursor: number;
  readonly checkpoint: number;
  /** How far the torn tail has dropped out of it. */
  readonly dropped: number;
}

function Log({
  layout: { stretches, torn, bands, titleHeight, trees },
  cursor,
  checkpoint,
  dropped,
}: LogProps): ReactElement {
  const [top, bottom] = [bands.log.y + titleHeight - 3, bands.log.y + bands.log.height - 4];
  return (
    <g fontSize={trees.fontSize}>
      {stretches.map(({ from, to, ...box }) => {
        const text = [counted(to - from, 'record'), grouped(to - from)].find(
          (each) => textWidth(each, trees.fontSize) + 4 <= box.width,
        );
        return (
          <g key={to} opacity={box.x + box.width / 2 < checkpoint ? 0.3 : 1} data-stretch>
            <rect className={styles.tile} {...box} rx={6} strokeWidth={1.5} />
            <rect className={styles.read} {...box} width={Math.max(0, Math.min(box.width, cursor - box.x))} rx={6} />
            {box.x + box.width / 2 >= checkpoint && (
              <text className={styles.pageName} {...centreOf(box)}>
                {text}
              </text>
            )}
          </g>
        );
      })}
      {torn && dropped < 1 && (
        <g transform={translated({ x: 0, y: 40 * dropped })} opacity={1 - dropped}>
          <rect className={styles.torn} {...torn} rx={6} />
          <text className={styles.pageName} {...centreOf(torn)}>
            torn
          </text>
        </g>
      )}
      {stretches.length === 0 && (
        <text className={styles.note} x={checkpoint + 12} y={(top + bottom) / 2}>
          Nothing has changed since.
        </text>
      )}
      <path className={styles.cursor} d={`M${cursor},${top}V${bottom}`} />
      <path className={styles.checkpoint} d={`M${checkpoint},${top}V${bottom}`} />
    </g>
  );
}

function Tile({
  box,
  number,
  isStale,
}: {
  readonly box: Box;
  readonly number: number;
  readonly isStale: boolean;
}): ReactElement {
  const text = [`page ${number}`, String(number)].find(
    (each) => textWidth(each.replace(/\b\d$/, '00')) + 4 <= box.width,
  );
  return (
    <g data-tile={number}>
      <rect
        className={styles.tile}
        {...box}
        rx={Math.min(6, box.width / 4)}
        strokeWidth={Math.min(1.5, box.width / 20)}
        data-stale={isStale || undefined}
      />
      <text className={styles.pageName} {...centreOf(box)}>
        {text}
      </text>
    </g>
  );
}

function Flight({
  parcel: { kind, from, to, text, page },
  share,
  fontSize,
}: {
  readonly parcel: Parcel;
  readonly share: number;
  readonly fontSize: number;
}): ReactElement | null {
  const height = text === '' ? 9 : 1.75 * fontSize;
  const width = Math.max(height, textWidth(text, fontSize) + (text === '' ? 0 : 13));
  return share === 0 || (share === 1 && text === '') ? null : (
    <g className={styles.parcel} data-parcel={kind} data-of={page}>
      {kind === 'redo' && share < 1 && <path d={flightPath(from, to, 50, share)} />}
      <g transform={translated(flight(from, to, kind === 'redo' ? 50 : 0, share))}>
        <rect x={-width / 2} y={-height / 2} width={width} height={height} rx={height / 2} />
        <text fontSize={fontSize}>{text}</text>
      </g>
    </g>
  );
}

interface RecoveryPictureProps {
  readonly before: RecoveryFrame;
  readonly after: RecoveryFrame;
  readonly room: Size;
  readonly index: number;
  readonly chosen: number | null;
}

const dirtyHighlights = (frame: RecoveryFrame): PageHighlight[] =>
  dirtyPages(frame).map((page) => ({ page, look: 'dirty' }));

export function RecoveryPicture({ before, after, room, index, chosen }: RecoveryPictureProps): ReactElement {
  const progress = lab.useProgress();
  const { from, to, moving, parcels, highlights } = useMemo(() => {
    const [from, to] = [before, after].map((frame) => layOutRecovery(frame, index, room));
    const moving = movingCards(from.trees, to.trees).map((each, i, all) => {
      const start = (0.6 * i) / all.length;
      const tile = before.stage === 'lost' && to.tiles.get(each.card.page.number);
      return tile
        ? { ...each, from: { ...each.from, box: tile, pointer: null }, turn: [start, start + 0.4] as const }
        : each;
    });
    return {
      from,
      to,
      moving,
      parcels: parcelsOf(before, after, to),
      highlights: [dirtyHighlights(before), dirtyHighlights(after)],
    };
  }, [before, after, index, room]);

  const [isLost, isSaved] = [after.stage === 'lost', after.stage === 'checked'];
  const whole = phase(progress);
  // Records reach their pages before the pages change.
  const share = isLost
    ? 0
    : parcels.some(({ kind }) => kind === 'redo')
      ? phase(progress, 0.5, 1)
      : before.stage === 'lost'
        ? progress
        : whole;
  const hasArrived = !isLost && progress >= (isSaved || before.stage === 'lost' ? 0.95 : 0.7);
  const dirty = highlights[Number(hasArrived)];
  const stale = new Set((isLost && whole > 0.5 ? [] : dirty).map(({ page }) => page));
  const tornOf = ({ counts }: RecoveryFrame): number => Number(counts.tornBytes > 0);
  const end = placeInLog(to, to.stretches.at(-1)?.to ?? 0);
  const { memory, disk } = to.bands;
  const reloaded = after.reloaded.filter((_, i) => i < before.reloaded.length || progress > (i + 0.5) / 5);
  return (
    <g {...part('Recovery')}>
      <Bands layout={to} />
      <Log
        layout={to}
        cursor={mix(placeInLog(to, before.log.read), placeInLog(to, after.log.read), phase(progress, 0, 0.6))}
        checkpoint={mix(placeInLog(to, 0), end, isSaved ? whole : 0)}
        dropped={mix(tornOf(before), tornOf(after), whole)}
      />
      {to.tiles.size === 0 && (
        <text
          className={styles.note}
          x={disk.x + 12}
          y={disk.y + (disk.height + to.titleHeight) / 2 - 4}
          fontSize={to.trees.fontSize}
        >
          No page of the table has been written yet.
        </text>
      )}
      {Array.from(to.tiles, ([number, box]) => {
        const old = from.tiles.get(number);
        return (
          (old || hasArrived) && (
            <Tile key={number} box={mix(old ?? box, box, whole)} number={number} isStale={stale.has(number)} />
          )
        );
      })}
      {!(isLost && progress === 1) && (
        <g
          opacity={isLost ? 1 - phase(progress, 0.3, 0.85) : 1}
          transform={translated({ x: 0, y: isLost ? 14 * whole : 0 })}
        >
          <Trees
            layout={(hasArrived ? to : from).trees}
            moving={moving}
            share={share}
            highlights={dirty}
            chosen={chosen}
          />
        </g>
      )}
      {isSaved &&
        progress > 0 &&
        !hasArrived &&
        highlights[0].map(({ page }) => {
          const [card, tile] = [to.trees.cards.get(page), to.tiles.get(page)];
          return (
            card &&
            tile && (
              <rect
                key={page}
                className={styles.highlight}
                data-look="changed"
                {...mix(card.box, tile, whole)}
                rx={6}
              />
            )
          );
        })}
      {parcels.map((parcel, i) => (
        <Flight
          key={parcel.page}
          parcel={parcel}
          fontSize={to.trees.fontSize}
          share={phase(progress, (0.2 * i) / parcels.length, 0.55 + (0.2 * i) / parcels.length)}
        />
      ))}
      {isLost && (
        <Caption text="all gone" at={centreOf(memory)} side="on" room={room} opacity={phase(progress, 0.8, 1)} />
      )}
      {isSaved && (
        <Caption
          text="new checkpoint"
          at={{ x: end - 4, y: to.stretches[0] ? centreOf(to.stretches[0]).y : centreOf(to.bands.log).y }}
          side="left"
          room={room}
          opacity={phase(progress, 0.8, 1)}
        />
      )}
      {after.stage === 'reloaded' && reloaded.length > 0 && (
        <Caption
          text={reloaded.map(reloadedText).join(', ')}
          at={{ x: memory.x + memory.width, y: memory.y + to.titleHeight / 2 }}
          side="left"
          room={room}
        />
      )}
    </g>
  );
}

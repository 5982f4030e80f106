/** The running server: its trees, and each thread as a token that goes to the page whose latch it holds, or to a wait cell. */
import { linkVertical } from 'd3-shape';
import { memo, type ReactElement, useMemo } from 'react';
import type { Size } from '../../../components/hooks/useSize';
import { hue } from '../../../components/styles/hue';
import { part } from '../../../player/surroundings';
import { centreOf, matched, mix, phase, presence } from '../../kit/motion';
import { Caption } from '../../kit/Picture';
import { Token } from '../../kit/rooms/threads';
import { fitted, LABEL_SIZE, textWidth } from '../../kit/text';
import type { News } from '../headline';
import { lab } from '../server';
import { doingText, hueOf, latchText, shortName } from '../words';
import type { LiveFrame, ThreadFrame } from '../worker';
import styles from './picture.module.css';
import { type PageHighlight, Trees } from './Trees';
import { layOutThreads, type ThreadsLayout, type Yard } from './threads-layout';
import { movingCards } from './tree-layout';

/** So many recent sleeps for a page's latch give it the tallest bar. */
const HOT_SLEEPS = 30;
const BACKGROUND_NAMES = { purge: 'P', monitor: 'M', scheduler: 'S', admin: 'A', console: '>' } as const;

const ARRAY_NOTES = [
  'where threads sleep for a latch. A red bar grows over the page that they want.',
  'sleepers; a red bar grows over the page they want',
  'where threads sleep for a latch',
];

const link = linkVertical();

function tokenName(thread: ThreadFrame, radius: number): string {
  if (thread.role !== 'connection') return BACKGROUND_NAMES[thread.role];
  const size = Math.max(LABEL_SIZE, Math.round(radius * 0.72));
  return textWidth(shortName(thread), size) <= 2 * radius ? shortName(thread) : String(thread.id);
}

/** `told` is the page of the split or merge that the sentence tells of. */
function highlightsOf({ threads, pictures, reshapes }: LiveFrame, told: number | null): PageHighlight[] {
  const held = threads.flatMap((thread) =>
    (thread.beat?.holds ?? []).flatMap(({ hold, page }): PageHighlight[] =>
      page.space === pictures.space && hold.startsWith('page')
        ? [{ page: page.number, look: hold === 'page X' ? 'X' : 'S', hue: hueOf(thread) }]
        : [],
    ),
  );
  const changed = new Set([...reshapes.map(({ other }) => other), told ?? -1]);
  return [...Array.from(changed, (page): PageHighlight => ({ page, look: 'changed' })), ...held];
}

interface PartProps {
  readonly frame: LiveFrame;
  readonly layout: ThreadsLayout;
}

function YardTitle({
  yard: { box, title },
  notes = [],
  fontSize,
}: {
  yard: Yard;
  notes?: readonly string[];
  fontSize: number;
}): ReactElement {
  const [y, width] = [box.y + box.height + 0.95 * fontSize, textWidth(title, fontSize + 2) + 10];
  const note = notes.find((each) => width + 0.92 * textWidth(each, fontSize) <= box.width);
  return (
    <>
      <text className={styles.title} x={box.x} y={y} fontSize={fontSize + 2}>
        {title}
      </text>
      {note && (
        <text className={styles.note} x={box.x + width} y={y} fontSize={fontSize}>
          {note}
        </text>
      )}
    </>
  );
}

/** All that lies beneath the trees and the tokens. */
const Floor = memo(({ frame, layout }: PartProps): ReactElement => {
  const { trees, radius, homes, homeTitle, array, cells, hasCellLabels, yards, standings } = layout;
  const { fontSize } = trees;
  const sleepers = standings.filter(({ place }) => place === 'cell');
  return (
    <>
      {homeTitle && (
        <text className={styles.title} {...homeTitle} fontSize={fontSize + 2}>
          Connections
        </text>
      )}
      {homes.map(({ thread, x, y, hasLabel }) => (
        <g key={thread.id} style={hue(hueOf(thread))}>
          <circle className={styles.home} cx={x} cy={y} r={radius - 2} />
          {hasLabel && (
            <text className={styles.label} x={x} y={y + radius + 12}>
              {thread.role === 'connection' ? thread.beat?.verb : thread.role}
            </text>
          )}
        </g>
      ))}
      {trees.trees.map(({ name, root, box }) => {
        const owner = frame.threads.find(({ beat }) =>
          beat?.holds.some(
            ({ hold, page }) => hold === 'tree X' && page.number === root && page.space === frame.pictures.space,
          ),
        );
        const fence = { x: box.x - 8, y: box.y - 3, width: box.width + 16, height: box.height + 10 };
        return (
          owner && (
            <rect key={name} className={styles.fence} style={hue(hueOf(owner))} {...fence} rx={12} data-fence={name} />
          )
        );
      })}
      <g {...part('Wait array')}>
        <YardTitle yard={array} notes={ARRAY_NOTES} fontSize={fontSize} />
        {cells.map((box, i) => {
          const thread = sleepers.find((each) => each.thread.beat?.other === i)?.thread;
          const { x, y } = centreOf(box);
          const wanted =
            thread?.wait?.name.replace(/^tree .*/, 'the tree').replace(/^the guard of |^the (?!tree)/, '') ?? '';
          const label =
            [`for ${latchText(wanted)}`, wanted].find((each) => textWidth(each) + 8 <= box.width) ??
            fitted(wanted, box.width - 8);
          return (
            <g key={i} style={hue(thread ? hueOf(thread) : 0)} data-cell={i}>
              <rect className={styles.cell} {...box} rx={Math.min(10, box.width / 5)} data-used={thread && true} />
              {hasCellLabels && (
                <text className={styles.label} x={x} y={thread ? box.y + box.height - 14 : y}>
                  {thread ? label : 'free'}
                </text>
              )}
            </g>
          );
        })}
      </g>
      {Object.entries(yards).map(([name, yard]) => {
        const counted = standings.filter(({ place, isCounted }) => place === name && isCounted);
        return (
          <g key={name} data-yard={name}>
            <YardTitle yard={yard} fontSize={fontSize} />
            <rect className={styles.yard} {...yard.box} rx={10} />
            {counted.length > 0 && (
              <text className={styles.title} x={counted[0].x} y={counted[0].y} fontSize={fontSize} textAnchor="middle">
                +{counted.length}
              </text>
            )}
          </g>
        );
      })}
    </>
  );
});

/** A bar over each leaf whose latch has lately kept threads asleep, and a line from each sleeper to what it wants. */
const Waits = memo(({ frame, layout: { trees, standings, cells } }: PartProps): ReactElement => {
  let bars = '';
  for (const { page, box, pointer } of trees.cards.values()) {
    const heat = Math.sqrt(Math.min(1, (frame.sleeps.get(`page ${page.number}`) ?? 0) / HOT_SLEEPS));
    const [height, width] = [heat * (pointer ? 0.7 * (box.y - pointer.y) : 14), Math.min(26, box.width)];
    if (heat > 0 && page.level === 0)
      bars += `M${box.x + (box.width - width) / 2},${box.y - 2}v${-height}h${width}v${height}z`;
  }
  return (
    <>
      <path className={styles.heat} d={bars} data-heat />
      {standings.map(({ thread, place, card, x }) => {
        if (place !== 'cell' || !card) return null;
        const tree = thread.wait?.name.startsWith('tree') && trees.trees.find(({ root }) => root === card.tree);
        const box = tree ? { ...tree.box, height: tree.box.height + 7 } : card.box;
        const end = tree ? Math.max(box.x + 20, Math.min(box.x + box.width - 20, x)) : box.x + box.width / 2;
        const path = link({ source: [x, cells[0].y], target: [end, box.y + box.height] }) ?? '';
        return <path key={thread.id} className={styles.wish} style={hue(hueOf(thread))} d={path} />;
      })}
    </>
  );
});

interface ThreadsPictureProps {
  readonly before: LiveFrame;
  readonly after: LiveFrame;
  readonly room: Size;
  readonly index: number;
  readonly chosen: number | null;
  /** What the sentence tells of. */
  readonly news: News | null;
  /** A step through the last moments leaves a trail. */
  readonly hasTrails: boolean;
}

export function ThreadsPicture({
  before,
  after,
  room,
  index,
  chosen,
  news,
  hasTrails,
}: ThreadsPictureProps): ReactElement {
  const share = phase(lab.useProgress());
  const told = news && news.kind !== 'wait' ? news.other : null;
  const { from, to, moving, isStill, highlights, tokens } = useMemo(() => {
    const [from, to] = [before, after].map((frame) => layOutThreads(frame, index, room));
    const moving = movingCards(from.trees, to.trees);
    return {
      from,
      to,
      moving,
      isStill: moving.every((each) => each.fate === 'stays' && Math.abs(each.from.fill - each.to.fill) < 0.1),
      highlights: [highlightsOf(before, told), highlightsOf(after, told)],
      tokens: matched(from.standings, to.standings, ({ thread }) => thread.id),
    };
  }, [before, after, index, room, told]);
  const hasArrived = share >= 0.6;
  const now = hasArrived ? { frame: after, layout: to } : { frame: before, layout: from };
  const latest = after.reshapes.at(-1);
  const reshape = hasTrails ? (after.beat === latest ? latest : null) : news && news.kind !== 'wait' ? news : latest;
  const reshaped = to.trees.cards.get(reshape?.other ?? -1)?.box;
  return (
    <>
      <Floor {...now} />
      <Trees
        layout={now.layout.trees}
        moving={moving}
        share={isStill ? 1 : share}
        highlights={highlights[Number(hasArrived)]}
        chosen={chosen}
      />
      <Waits {...now} />
      {tokens.map((token) => {
        const [start, end] = [token.from ?? token.item, token.to ?? token.item];
        const { thread, isExclusive, place, card } = hasArrived ? end : start;
        const at = { x: mix(start.x, end.x, share), y: mix(start.y, end.y, share) };
        const isAsleep = (where: string): number => Number(where === 'cell' || where === 'lock');
        return (
          <g
            key={token.key}
            style={hue(hueOf(thread))}
            opacity={presence(token, share) * mix(Number(!start.isCounted), Number(!end.isCounted), share)}
          >
            {hasTrails && start.place + start.card?.page.number !== end.place + end.card?.page.number && (
              <path className={styles.trail} d={`M${start.x},${start.y}L${at.x},${at.y}`} />
            )}
            <Token
              thread={thread.id}
              name={tokenName(thread, to.radius)}
              style={hue(hueOf(thread))}
              at={at}
              radius={to.radius}
              shape={isExclusive ? 'square' : 'round'}
              sleep={mix(isAsleep(start.place), isAsleep(end.place), share)}
              data-place={place}
              data-at={card?.page.number}
            >
              <title>{`${thread.name}: ${doingText(thread, now.frame)}`}</title>
            </Token>
          </g>
        );
      })}
      {reshape && reshaped && (
        <Caption
          text={reshape.kind === 'split' ? `page ${reshape.other} is new` : `merged into page ${reshape.other}`}
          at={{ x: reshaped.x + reshaped.width / 2, y: reshaped.y }}
          side="above"
          room={room}
        />
      )}
    </>
  );
}

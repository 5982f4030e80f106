/** The tree, the log and the ladder of their levels. */
import { pairs, range } from 'd3-array';
import { linkVertical } from 'd3-shape';
import { memo, type ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import { DefinedLabel } from '../../../components/widgets/Term';
import { part } from '../../../player/surroundings';
import { hueOfThread } from '../../kit/rooms/threads';
import { LABEL_SIZE, textWidth } from '../../kit/text';
import { headOf, pathOf } from '../stepping/routes';
import { latchName, listOf } from '../stepping/words';
import type { StageView } from '../worker';
import type { Layout, Node } from './layout';
import styles from './tree.module.css';

const NOTES: Readonly<Record<string, string>> = {
  tree: 'upper pages, which show the way',
  left: 'a page of rows',
  right: 'a page of rows',
  log: 'where changes are recorded',
};

interface LatchesProps {
  readonly layout: Layout;
  readonly view: StageView;
}

function holdersOf(
  { threads }: StageView,
  { name }: Node,
): { readonly ids: number[]; readonly mode: 'S' | 'X' | 'free' } {
  const holds = threads.flatMap(({ id, holds: own }) =>
    own.filter(({ latch }) => latch === name).map(({ mode }) => ({ id, mode })),
  );
  return { ids: holds.map(({ id }) => id), mode: holds.length === 0 ? 'free' : holds[0].mode === 'S' ? 'S' : 'X' };
}

export const Latches = memo(({ layout: { nodes }, view }: LatchesProps) =>
  nodes.map((node) => {
    const { name, x, y, width, height } = node;
    const { ids, mode } = holdersOf(view, node);
    const style = hue(mode === 'X' ? hueOfThread(ids[0]) : 0);
    return (
      <rect
        key={name}
        className={styles.latch}
        {...{ x, y, width, height, style }}
        rx={10}
        data-latch={name}
        data-mode={mode}
      />
    );
  }),
);

/** These are drawn over the ropes. */
export const LatchLabels = memo(({ layout: { nodes, fontSize }, view }: LatchesProps) =>
  nodes.map((node) => {
    const { name, x, y, width, height } = node;
    const { ids, mode } = holdersOf(view, node);
    const title = latchName(name).replace(/^the/, 'The');
    const verb = mode === 'X' ? 'writes' : ids.length > 1 ? 'read' : 'reads';
    const room = width - 24 - textWidth(title, fontSize);
    const state = (mode === 'free' ? [mode] : [`${listOf(ids)} ${verb}`, mode]).find((each) => textWidth(each) <= room);
    const [note, line] = [NOTES[name] ?? '', y + fontSize / 2 + 5];
    return (
      <g key={name} className={styles.labels}>
        <text className={styles.title} x={x + 9} y={line} fontSize={fontSize}>
          {title}
        </text>
        <text className={styles.soft} x={x + width - 9} y={line} textAnchor="end">
          {state}
        </text>
        {mode === 'free' && textWidth(note) <= width - 12 && (
          <text className={styles.soft} x={x + width / 2} y={y + (height + fontSize + 4) / 2} textAnchor="middle">
            {note}
          </text>
        )}
      </g>
    );
  }),
);

function Legend({ x }: { readonly x: number }): ReactElement {
  return (
    <g className={styles.soft} transform={`translate(${x} 12)`}>
      <circle cx={7} r={7} />
      <text x={20}>S, to read</text>
      <rect y={15} width={14} height={14} rx={2} />
      <text x={20} y={22}>
        X, to write
      </text>
    </g>
  );
}

/** `refused` is the level of a latch that is held against the order. */
export const Scenery = memo(
  ({ layout, refused }: { readonly layout: Layout; readonly refused: number | null }): ReactElement => {
    const { rows, nodes, ladder, size, fontSize } = layout;
    const [root, leaves] = [nodes[0], nodes.filter(({ level }) => level === rows[1]?.level)];
    const isWide = ladder > 100;
    const [top, foot] = [rows[0].y, rows[rows.length - 1].y + rows[0].height];
    const rails = `M10,${top}V${foot}M34,${top}V${foot}${range(top + 10, foot - 4, 20)
      .map((y) => `M10,${y}H34`)
      .join('')}`;
    const downwards = pairs(rows, (upper, lower) =>
      [upper.y + upper.height + 4, lower.y - 4].map((y) => ({ x: isWide ? 82 : 19, y })),
    );
    return (
      <>
        {rows.map(({ level, ...row }) => (
          <rect key={level} className={styles.band} {...row} rx={10} data-refused={level === refused || undefined} />
        ))}
        <g {...part('Latch order')}>
          <DefinedLabel
            of="latch order"
            className={styles.title}
            x={2}
            y={top - (isWide ? 36 : 14)}
            fontSize={isWide ? fontSize : LABEL_SIZE}
          >
            {isWide ? 'Latch order' : 'Level'}
          </DefinedLabel>
          {isWide && (
            <>
              <text className={styles.soft} x={2} y={top - 15}>
                high levels first
              </text>
              <path className={styles.ladder} d={rails} />
            </>
          )}
          {downwards.map((route, i) => (
            <path key={i} className={styles.ladder} d={pathOf(route) + headOf(route, 10)} />
          ))}
          {rows.map(({ level, y, height }) => (
            <text
              key={level}
              className={styles.level}
              x={isWide ? 82 : 19}
              y={y + height / 2}
              fontSize={isWide ? fontSize * 1.5 : LABEL_SIZE}
              data-refused={level === refused || undefined}
            >
              {level}
            </text>
          ))}
        </g>
        {leaves.map((leaf, i) => (
          <path
            key={leaf.name}
            className={styles.edge}
            d={
              linkVertical()({
                source: [root.x + (root.width * (i + 1)) / (leaves.length + 1), root.y + root.height],
                target: [leaf.x + leaf.width / 2, leaf.y],
              }) ?? ''
            }
          />
        ))}
        {pairs(leaves, (left, right) => (
          <path
            key={left.name}
            className={styles.edge}
            d={`M${left.x + left.width},${left.y + left.height / 4}H${right.x}`}
          />
        ))}
        {size.width - root.x - root.width > 110 && <Legend x={size.width - 100} />}
      </>
    );
  },
);

/** The cache and the table, with each server's two copies face to face. */
import { memo, type ReactElement } from 'react';
import { Defined } from '../../../components/widgets/Term';
import { type Box, centreOf, type Matched, matched, mix, phase, presence, translated } from '../../kit/motion';
import { fitted, LABEL_SIZE } from '../../kit/text';
import type { Side } from '../deeds';
import { lab } from '../lab';
import { areSame } from '../pairs';
import { DefinitionCard } from './DefinitionCard';
import type { Plan, Row } from './layout';
import styles from './picture.module.css';
import { ARRANGED, copyOn, LANDED, type Staging } from './staging';

const SIDES = ['cache', 'table'] as const;
const WORDS = {
  cache: { title: 'Cache', term: 'server cache', about: 'a copy in memory', absent: 'no entry' },
  table: { title: 'Table', term: 'mysql.servers', about: 'mysql.servers, on disk', absent: 'no row' },
} as const;

const Shelf = memo(
  ({ plan, side, leftOut }: { readonly plan: Plan; readonly side: Side; readonly leftOut: number }): ReactElement => {
    const { font, isNarrow, shelves } = plan;
    const box = shelves[side];
    const x = box.x + (isNarrow ? 6 : font * 0.7);
    const small = Math.max(LABEL_SIZE, font - 3);
    return (
      <>
        <rect className={styles.shelf} data-side={side} {...box} rx={10} />
        <Defined of={WORDS[side].term}>
          <text className={styles.title} x={x} y={box.y + font * 0.95} fontSize={font} tabIndex={0}>
            {WORDS[side].title}
          </text>
        </Defined>
        {!isNarrow && (
          <text className={styles.soft} x={x} y={box.y + font * 2.1} fontSize={small}>
            {fitted(WORDS[side].about, box.width, small)}
          </text>
        )}
        {leftOut > 0 && (
          <text className={styles.soft} x={x} y={box.y + box.height - font * 0.8} fontSize={small}>
            and {leftOut} more
          </text>
        )}
      </>
    );
  },
);

interface Props {
  readonly staging: Staging;
  readonly progress: number;
}

export function Shelves({ staging: { plan, to } }: Pick<Props, 'staging'>): ReactElement[] {
  return SIDES.map((side) => <Shelf key={side} plan={plan} side={side} leftOut={to.leftOut} />);
}

function Copy({
  staging,
  progress,
  line,
  side,
  box,
}: Props & { readonly line: Matched<Row>; readonly side: Side; readonly box: Box }): ReactElement {
  const { plan, deed, flights } = staging;
  const opposite = side === 'cache' ? 'table' : 'cache';
  const [was, now] = [line.from, line.to].map((row) => copyOn(row, side));
  // A row that is only coming into view, or leaving it, has not changed.
  const old = line.from || flights.some(({ key }) => key === line.key) ? was : now;
  const fresh = line.to ? now : was;
  const isSwept = side === 'cache' && deed?.gesture.kind === 'reload';
  const fall = isSwept
    ? phase(progress, 0, 0.3)
    : old && !fresh
      ? phase(progress, deed?.isHandEdit ? LANDED : 0.55, 1)
      : 0;
  const hasLanded = progress >= LANDED;
  const shown = hasLanded && fresh ? fresh : old;
  const sink = hasLanded && fresh ? 0 : fall;
  const isRefilled = isSwept || (side === 'cache' && deed?.gesture.kind === 'fill');
  const isChanged = hasLanded && (isRefilled || !areSame(old, fresh));
  const { x, y } = centreOf(box);
  return (
    <g data-copy={side}>
      <rect className={styles.slot} {...box} rx={8} data-changed={isChanged || undefined} />
      {(!shown || sink === 1) && (
        <text className={styles.soft} x={x} y={y} fontSize={plan.font} textAnchor="middle">
          {(line.item.row ?? line.item.entry)
            ? WORDS[side].absent
            : fitted(`no ${line.item.key}`, box.width - 6, plan.font)}
        </text>
      )}
      {shown && sink < 1 && (
        <g opacity={1 - sink} transform={translated({ x: 0, y: sink * box.height * 0.6 })}>
          <DefinitionCard
            definition={shown}
            other={copyOn((!hasLanded && line.from) || line.item, opposite)}
            box={box}
            font={plan.font}
            isChanged={isChanged && fresh !== undefined}
          />
        </g>
      )}
    </g>
  );
}

export function Copies({ staging, progress }: Props): ReactElement {
  const { plan, from, to } = staging;
  const selected = lab.use(({ view }) => view.selected);
  const arranged = phase(progress, 0, ARRANGED);
  const between = (plan.room.x + plan.room.width + plan.shelves.table.x) / 2 + 1;
  return (
    <>
      {matched(from.rows, to.rows, ({ key }) => key).map((line) => {
        if (presence(line, arranged) === 0) return null;
        const { key, row, entry, differs } = (progress < LANDED && line.from) || line.item;
        const boxOn = (side: Side): Box => mix((line.from ?? line.item).boxes[side], line.item.boxes[side], arranged);
        const isKnown = (row ?? entry) && (line.from || progress >= LANDED);
        return (
          // biome-ignore lint/a11y/noStaticElementInteractions: the dock's list of servers does the same by keyboard
          <g
            key={key}
            className={styles.line}
            opacity={presence(line, arranged)}
            data-server={key}
            data-selected={key === selected || undefined}
            onClick={() => lab.setView({ selected: key })}
          >
            <Copy staging={staging} progress={progress} line={line} side="table" box={boxOn('table')} />
            <text
              className={differs ? styles.unequal : styles.soft}
              x={between}
              y={centreOf(boxOn('cache')).y}
              fontSize={plan.font * 1.7}
              textAnchor="middle"
            >
              {isKnown && (differs ? '≠' : '=')}
            </text>
            <Copy staging={staging} progress={progress} line={line} side="cache" box={boxOn('cache')} />
          </g>
        );
      })}
    </>
  );
}

/** The road that a statement takes past the levels, the statement on it, and the gate at its end. */

import { memo, type ReactElement } from 'react';
import { centreOf, mix, phase, within } from '../../kit/motion';
import { LABEL_SIZE, squeezed, textWidth, wrapped } from '../../kit/text';
import { denialIn, LEVELS, levelReached, runOf, type Verdict } from '../phases';
import { bitsText, objectText } from '../words';
import type { PrivilegesFrame } from '../worker';
import { ruleBox } from './errands';
import { type Geometry, middleOf } from './geometry';
import { AT_GATE, CartView, MovingCart } from './MovingCart';
import styles from './picture.module.css';
import type { Moving } from './staging';

const TITLES = { global: 'Global', database: 'Database', table: 'Table', column: 'Column' } as const;

const Heads = memo(
  ({ frame, geometry }: { readonly frame: PrivilegesFrame; readonly geometry: Geometry }): ReactElement => {
    const { font, headsY, road, levelWidth, namesWidth, isNarrow } = geometry;
    const run = runOf(frame.check?.phases ?? []);
    const latest = run.at(-1);
    const names = {
      global: textWidth('Global  whole server', font) + 12 < levelWidth ? 'whole server' : '*.*',
      database: latest?.object.database,
      table: latest?.object.table,
      column: run.findLast(({ column }) => column)?.column,
    };
    const object =
      latest && squeezed(`${latest.depth > 0 ? '↳' : 'on'} ${objectText(latest.object)}`, namesWidth - font, font);
    const current = frame.check?.isOver || latest?.phase === 'view' ? undefined : levelReached(run);
    return (
      <>
        <rect className={styles.road} {...road} rx={10} />
        {object && !isNarrow && (
          <text className={styles.soft} x={font * 0.6} y={headsY} fontSize={object.size}>
            {object.text}
          </text>
        )}
        {LEVELS.map((level) => {
          const x = middleOf(geometry, level);
          const name = squeezed(names[level] ?? '', levelWidth - textWidth(TITLES[level], font) - 12, font);
          return (
            <g key={level} className={styles.level} data-level={level} data-current={level === current || undefined}>
              <rect x={x - levelWidth / 2 + 2} y={road.y + 3} width={levelWidth - 4} height={road.height - 6} rx={8} />
              <text x={x} y={headsY} fontSize={font}>
                {TITLES[level]}
                {!isNarrow && name.text && (
                  <tspan className={styles.soft} fontSize={name.size}>
                    {' '}
                    {name.text}
                  </tspan>
                )}
              </text>
            </g>
          );
        })}
      </>
    );
  },
);

interface GateProps {
  readonly frame: PrivilegesFrame;
  readonly verdict: Verdict | null;
  readonly openness: number;
  readonly geometry: Geometry;
}

function Gate({ frame, verdict, openness, geometry }: GateProps): ReactElement {
  const { gateX, road, font, headsY, size, isNarrow } = geometry;
  const leaf = mix(road.height / 2, 5, openness);
  const [x, room] = [(gateX + size.width) / 2 + 2, size.width - gateX - 16];
  const denial = verdict === 'denied' ? denialIn(frame.check) : undefined;
  const missing =
    denial?.open.length && denial.phase !== 'view'
      ? `no ${bitsText(denial.open)} on ${denial.column ?? denial.object.table ?? objectText(denial.object)}`
      : '';
  const error = verdict && frame.answered?.answer.error;
  const small = Math.min(
    Math.max(LABEL_SIZE, font - 2),
    ...missing.split(' ').map((word) => squeezed(word, room, font).size),
  );
  const lines = [
    ...(missing ? wrapped(missing, room, small).slice(0, 3) : []),
    ...(error ? [`error ${error.code}`] : []),
  ];
  const middle = verdict === 'allowed' ? road.y + road.height + font : centreOf(road).y;
  const heading = verdict ? { allowed: '✓ Allowed', denied: '✕ Denied', failed: 'Not checked' }[verdict] : 'Gate';
  return (
    <g className={styles.gate} data-gate={verdict ?? 'waiting'}>
      <path
        d={`M${gateX},${road.y + 3}v${leaf - 3}M${gateX},${road.y + road.height - 3}v${3 - leaf}`}
        strokeWidth={font / 2}
      />
      <text x={isNarrow ? gateX + 3 : verdict ? x : gateX} y={headsY} fontSize={font} fontWeight={700}>
        {isNarrow ? (verdict === 'allowed' || verdict === 'denied') && heading[0] : heading}
      </text>
      {!isNarrow &&
        lines.map((text, i) => (
          <text key={text} x={x} y={middle + (i - (lines.length - 1) / 2) * small * 1.25} fontSize={small}>
            {text}
          </text>
        ))}
    </g>
  );
}

function Rule({
  frame,
  geometry,
  opacity,
}: Pick<GateProps, 'frame' | 'geometry'> & { readonly opacity: number }): ReactElement | null {
  const rule = frame.check?.phases.at(-1);
  const { font } = geometry;
  if (!rule?.record.internal || opacity <= 0) return null;
  const box = ruleBox(geometry);
  const { x, y } = centreOf(box);
  return (
    <g className={styles.rule} opacity={opacity}>
      <rect {...box} rx={7} />
      <text x={x} y={y - font * 0.7} fontSize={font}>
        Built-in rule
      </text>
      <text className={styles.soft} x={x} y={y + font * 0.7} fontSize={font}>
        only {bitsText(rule.supplies.flatMap(({ bits }) => bits))}, for anyone
      </text>
    </g>
  );
}

export function Ground({ staging: { geometry, plot, from, to }, progress }: Moving): ReactElement {
  return <Heads frame={(phase(progress, ...plot.beats.move) < 0.5 ? from : to).frame} geometry={geometry} />;
}

export function Traffic({ staging, progress }: Moving): ReactElement {
  const { geometry, plot, from, to, hueOf } = staging;
  const { move, gate } = plot.beats;
  const moved = phase(progress, ...move);
  const passage = gate ? within(progress, ...gate) : moved;
  const judged = passage >= AT_GATE ? to : moved < AT_GATE ? from : null;
  const wasOpen = from.cart.verdict === 'allowed' ? 1 - moved : 0;
  const opens = gate && to.cart.verdict === 'allowed' ? phase(passage, AT_GATE, 0.7) : 0;
  /** The connection whose statement lands in another's check. It is past the gate in the same step. */
  const guest = ({ frame: { check, answered, move: landed } }: typeof to, opacity: number): ReactElement | null =>
    answered && landed && !check?.isOver && !geometry.isNarrow ? (
      <CartView
        cart={{ name: landed.connection, slots: [], isStale: false }}
        x={(geometry.gateX + geometry.size.width) / 2 + 2}
        geometry={geometry}
        colour={hueOf(to.frame.state.connections.find(({ name }) => name === landed.connection)?.account)}
        opacity={opacity}
      />
    ) : null;
  return (
    <>
      <Rule frame={from.frame} geometry={geometry} opacity={from.frame.answered ? 0 : 1 - moved} />
      <Rule
        frame={to.frame}
        geometry={geometry}
        opacity={!plot.visit ? 0 : gate ? moved - phase(passage, 0, 0.2) : moved}
      />
      <Gate
        frame={(judged ?? to).frame}
        verdict={judged?.cart.verdict ?? null}
        openness={wasOpen + opens}
        geometry={geometry}
      />
      {from.cart.key !== to.cart.key && (
        <CartView
          cart={from.cart}
          x={from.cart.x}
          geometry={geometry}
          colour={hueOf(from.cart.account)}
          opacity={1 - moved}
        />
      )}
      {guest(from, 1 - moved)}
      {guest(to, moved)}
      <MovingCart staging={staging} progress={progress} />
    </>
  );
}

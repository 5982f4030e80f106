/** The road that a statement takes past the levels, the statement on it, and the gate at its end. */
import { memo, type ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import { centreOf, mix, phase, pulse, translated, within } from '../../kit/motion';
import { fitted, LABEL_SIZE, textWidth, wrapped } from '../../kit/text';
import { denialIn, LEVELS, levelReached, runOf, type Verdict } from '../phases';
import { ROOT } from '../presets';
import { bitsText, objectText } from '../words';
import type { PrivilegesFrame } from '../worker';
import { type Cart, cartBoxes, type Slot } from './cart';
import { ruleBox } from './errands';
import { type Geometry, middleOf } from './geometry';
import styles from './picture.module.css';
import type { Staging } from './staging';
import { isAway } from './Travellers';

const TITLES = { global: 'Global', database: 'Database', table: 'Table', column: 'Column' } as const;
const SIGNS = { open: '', met: '✓ ', spare: '– ', missing: '✕ ' } as const;
/** The share of the gate's beat after which the statement is at the gate. */
const AT_GATE = 0.45;

const Heads = memo(
  ({ frame, geometry }: { readonly frame: PrivilegesFrame; readonly geometry: Geometry }): ReactElement => {
    const { font, headsY, road, levelWidth, namesWidth, isNarrow } = geometry;
    const run = runOf(frame.check?.phases ?? []);
    const latest = run.at(-1);
    const names = {
      global: 'whole server',
      database: latest?.object.database,
      table: latest?.object.table,
      column: run.findLast(({ column }) => column)?.column,
    };
    const current = frame.check?.isOver || latest?.phase === 'view' ? undefined : levelReached(run);
    return (
      <>
        <rect className={styles.road} {...road} rx={10} />
        {latest && !isNarrow && (
          <text className={styles.soft} x={font * 0.6} y={headsY} fontSize={font}>
            {fitted(`${latest.depth > 0 ? '↳' : 'on'} ${objectText(latest.object)}`, namesWidth - font, font)}
          </text>
        )}
        {LEVELS.map((level) => {
          const x = middleOf(geometry, level);
          const name = fitted(names[level] ?? '', levelWidth - textWidth(TITLES[level], font) - 12, font);
          return (
            <g key={level} className={styles.level} data-level={level} data-current={level === current || undefined}>
              <rect x={x - levelWidth / 2 + 2} y={road.y + 3} width={levelWidth - 4} height={road.height - 6} rx={8} />
              <text x={x} y={headsY} fontSize={font}>
                {TITLES[level]}
                {!isNarrow && name && <tspan className={styles.soft}> {name}</tspan>}
              </text>
            </g>
          );
        })}
      </>
    );
  },
);

interface CartProps {
  readonly cart: Pick<Cart, 'name' | 'slots' | 'isStale'>;
  readonly x: number;
  readonly geometry: Geometry;
  readonly colour: number;
  readonly opacity: number;
  /** The slots whose privilege is out looking. */
  readonly away?: readonly (number | undefined)[];
  /** How far its slots have dropped into place. */
  readonly filled?: number;
}

function CartView({ cart, x, geometry, colour, opacity, away = [], filled = 1 }: CartProps): ReactElement | null {
  const { font, statement } = geometry;
  if (opacity <= 0) return null;
  const { body, slots, headY } = cartBoxes(geometry, x, cart.slots.length);
  const bare = cartBoxes(geometry, x, 0);
  return (
    <g className={styles.cart} style={hue(colour)} opacity={opacity} data-cart={cart.name}>
      <rect {...mix(bare.body, body, within(filled, 0, 0.5))} rx={9} data-body />
      <text x={x} y={mix(bare.headY, headY, within(filled, 0, 0.5))} fontSize={font}>
        {fitted(cart.name, body.width - 6, font)}
      </text>
      {cart.slots.map(({ name, column, look }, i) => {
        const { width, height } = slots[i];
        const size = Math.max(LABEL_SIZE, Math.min(font, Math.floor(height - 6)));
        const labels = [
          ...(column ? [`${SIGNS[look]}${name} ${column}`] : []),
          `${SIGNS[look]}${name}`,
          `${SIGNS[look].trim()}${name}`,
        ];
        const label = labels.find((each) => textWidth(each, size) <= width + 3) ?? fitted(name, width, size);
        const source = { x: x + font * (2 + 6 * i), y: centreOf(statement).y };
        return (
          <g
            key={name}
            className={styles.chip}
            data-slot={name}
            data-look={look === 'met' ? 'used' : look}
            opacity={away.includes(i) ? 0.25 : Math.min(1, filled * 4)}
            transform={translated(mix(source, centreOf(slots[i]), filled))}
          >
            <rect x={-width / 2} y={-height / 2} width={width} height={height} rx={6} />
            <text fontSize={size}>{label}</text>
          </g>
        );
      })}
      {cart.isStale && (
        <g
          className={styles.badge}
          data-mark="stale"
          transform={translated({ x: body.x + body.width - (geometry.isNarrow ? 0 : 4), y: body.y + 2 })}
        >
          <rect x={-22} y={-9} width={44} height={18} rx={9} />
          <text fontSize={LABEL_SIZE}>stale</text>
        </g>
      )}
    </g>
  );
}

/** The slots as they are until the search comes back. */
function unanswered({ errands }: Staging, slots: readonly Slot[]): Slot[] {
  return slots.map((slot, i) => (errands.some((errand) => errand.slot === i) ? { ...slot, look: 'open' } : slot));
}

function MovingCart({ staging, progress, cart }: RoadProps & { readonly cart: Cart }): ReactElement {
  const { geometry, plot, from, hueOf, errands } = staging;
  const { move, look, gate, disk, cache } = plot.beats;
  const was = from.cart?.key === cart.key ? from.cart : null;
  const moved = phase(progress, ...move);
  const passage = gate ? within(progress, ...gate) : 0;
  // Root's whole check is one step, so unless it is stopped at a level it drives from the start of the road to the gate.
  const station = gate && !look ? (was?.x ?? geometry.cartWidth / 2 + 2) : cart.stationX;
  const front = geometry.gateX - geometry.cartWidth / 2 - 4;
  const atGate = mix(station, front, phase(passage, 0, AT_GATE));
  const x =
    passage > 0
      ? mix(atGate, cart.x, phase(passage, cart.verdict === 'denied' ? AT_GATE : 0.6, 1))
      : mix(was?.x ?? station, station, moved);
  const recoil = cart.verdict === 'denied' ? pulse(passage, AT_GATE, 1) * geometry.font : 0;

  const isJudged = !gate || passage >= AT_GATE;
  const answered = cart.slots.map(
    (slot): Slot => (slot.look === 'missing' && !isJudged ? { ...slot, look: 'open' } : slot),
  );
  const slots = look && progress < look[1] ? unanswered(staging, answered) : answered;
  const isFilling = was?.slots.length === 0 || (!was && !gate);
  const shown = was && !isFilling && moved < 0.5 ? was : { ...cart, slots };
  const isStale = progress < ((cache ?? disk ?? look)?.[1] ?? 0) ? (was?.isStale ?? false) : cart.isStale;
  return (
    <CartView
      cart={{ ...shown, isStale }}
      x={x - recoil}
      geometry={geometry}
      colour={hueOf(shown.account)}
      opacity={was ? 1 : moved}
      filled={isFilling ? moved : 1}
      away={errands.filter((errand) => isAway(errand, progress)).map(({ slot }) => slot)}
    />
  );
}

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
  const small = Math.max(LABEL_SIZE, font - 2);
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

interface RoadProps {
  readonly staging: Staging;
  readonly progress: number;
}

export function Ground({ staging: { geometry, plot, from, to }, progress }: RoadProps): ReactElement {
  return <Heads frame={(phase(progress, ...plot.beats.move) < 0.5 ? from : to).frame} geometry={geometry} />;
}

export function Traffic({ staging, progress }: RoadProps): ReactElement {
  const { geometry, plot, from, to, hueOf } = staging;
  const { move, gate } = plot.beats;
  const moved = phase(progress, ...move);
  const passage = gate ? within(progress, ...gate) : moved;
  const judged = passage >= AT_GATE ? to : moved < AT_GATE ? from : null;
  const wasOpen = from.cart?.verdict === 'allowed' ? 1 - moved : 0;
  const opens = gate && to.cart?.verdict === 'allowed' ? phase(passage, AT_GATE, 0.7) : 0;
  /** The connection whose statement lands in another's check. It is past the gate in the same step. */
  const guest = ({ frame: { check, answered, move: landed } }: typeof to, opacity: number): ReactElement | null =>
    answered && landed && !check?.isOver && !geometry.isNarrow ? (
      <CartView
        cart={{ name: landed.connection, slots: [], isStale: false }}
        x={(geometry.gateX + geometry.size.width) / 2 + 2}
        geometry={geometry}
        colour={
          landed.connection === ROOT
            ? 0
            : hueOf(to.frame.state.connections.find(({ name }) => name === landed.connection)?.account)
        }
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
        verdict={judged?.cart?.verdict ?? null}
        openness={wasOpen + opens}
        geometry={geometry}
      />
      {from.cart && from.cart.key !== to.cart?.key && (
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
      {to.cart && <MovingCart staging={staging} progress={progress} cart={to.cart} />}
    </>
  );
}

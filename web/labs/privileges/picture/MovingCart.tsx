/** A statement's cart, at rest and on its way. */

import type { ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import { centreOf, mix, phase, pulse, translated, within } from '../../kit/motion';
import { fitted, LABEL_SIZE, squeezed, textWidth } from '../../kit/text';
import { type Cart, cartBoxes, type Slot } from './cart';
import type { Geometry } from './geometry';
import styles from './picture.module.css';
import type { Moving, Staging } from './staging';
import { isAway } from './Travellers';

const SIGNS = { open: '', met: '✓ ', spare: '– ', missing: '✕ ' } as const;
/** The share of the gate's beat after which the statement is at the gate. */
export const AT_GATE = 0.45;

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

export function CartView({
  cart,
  x,
  geometry,
  colour,
  opacity,
  away = [],
  filled = 1,
}: CartProps): ReactElement | null {
  const { font, statement } = geometry;
  if (opacity <= 0) return null;
  const { body, slots, headY } = cartBoxes(geometry, x, cart.slots.length);
  const title = squeezed(cart.name, body.width - 6, font);
  const bare = cartBoxes(geometry, x, 0);
  return (
    <g className={styles.cart} style={hue(colour)} opacity={opacity} data-cart={cart.name}>
      <rect {...mix(bare.body, body, within(filled, 0, 0.5))} rx={9} data-body />
      <text x={x} y={mix(bare.headY, headY, within(filled, 0, 0.5))} fontSize={title.size}>
        {title.text}
      </text>
      {cart.slots.map(({ name, column, look }, i) => {
        const { width, height } = slots[i];
        const fit = width / textWidth(`✕  ${name} ${column ?? ''}`, 1);
        const size = Math.max(LABEL_SIZE, Math.floor(Math.min(font, height - 6, fit)));
        const labels = [
          ...(column ? [`${SIGNS[look]}${name} ${column}`] : []),
          `${SIGNS[look]}${name}`,
          `${SIGNS[look].trim()}${name}`,
        ];
        const label =
          labels.find((each) => textWidth(each, size) <= width + (geometry.isNarrow ? 3 : -4)) ??
          fitted(name, width, size);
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

export function MovingCart({ staging, progress }: Moving): ReactElement {
  const { geometry, plot, from, to, hueOf, errands } = staging;
  const { cart } = to;
  const { move, look, gate, disk, cache } = plot.beats;
  const was = from.cart.key === cart.key ? from.cart : null;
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
  // For its next table, it hands its slots back to the statement and is given new ones.
  const isRefilling = !gate && !to.frame.answered && to.frame.check?.phases.at(-1)?.phase === 'start';
  const shown = was && !isFilling && moved < 0.5 ? was : { ...cart, slots };
  const isStale = progress < ((cache ?? disk ?? look)?.[1] ?? 0) ? (was?.isStale ?? false) : cart.isStale;
  return (
    <CartView
      cart={{ ...shown, isStale }}
      x={x - recoil}
      geometry={geometry}
      colour={hueOf(shown.account)}
      opacity={was ? 1 : moved}
      filled={isFilling ? moved : isRefilling ? Math.abs(2 * moved - 1) : 1}
      away={errands.filter((errand) => isAway(errand, progress)).map(({ slot }) => slot)}
    />
  );
}

/** Cards and sparks on their way, the trails that they leave, and the signs of how they ended. */
import { line } from 'd3-shape';
import type { ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import { along, type Box, mix, type Point, phase, translated, within } from '../../kit/motion';
import { hueOfThread } from '../../kit/rooms/threads';
import { DefinitionCard } from './DefinitionCard';
import styles from './picture.module.css';
import type { Flight, Staging } from './staging';

const TRAIL_POINTS = 48;
const polyline = line<Point>(
  ({ x }) => x,
  ({ y }) => y,
);

interface Props {
  readonly staging: Staging;
  readonly progress: number;
}

const isOn = ({ x, y }: Point, box: Box): boolean =>
  x > box.x && x < box.x + box.width && y > box.y && y < box.y + box.height;

export function Trails({ staging: { flights, deed }, progress }: Props): ReactElement {
  return (
    <g style={hue(hueOfThread(deed?.connection ?? 0))}>
      {flights.map(({ key, route, span, card }) => {
        // Between the table and the cache a trail would only cross out the sign that compares them.
        if (card && card.from.y === card.to.y && card.from.x > card.to.x) return null;
        const share = phase(progress, ...span);
        const points = Array.from({ length: TRAIL_POINTS + 1 }, (_, i) => along(route, (share * i) / TRAIL_POINTS));
        const seen = points.filter((point) => !card || !isOn(point, card.to));
        return share > 0 && <path key={key} className={styles.trail} d={polyline(seen) ?? ''} />;
      })}
    </g>
  );
}

function Flying({
  flight: { route, span, card, end },
  progress,
  font,
}: {
  readonly flight: Flight;
  readonly progress: number;
  readonly font: number;
}): ReactElement | null {
  const share = phase(progress, ...span);
  const at = along(route, share);
  const fall = end === 'fails' ? within(progress, span[1], 1) : 0;
  if (share <= 0 || (share === 1 && end === 'lands')) return null;
  // A card that is being made stays small until it is nearly there, so that it does not hide what it passes.
  const isMade = card !== undefined && card.from.width < card.to.width / 2;
  const scale = isMade
    ? mix(0.25, 0.55, phase(share, 0, 0.2)) + (end === 'fails' ? 0 : 0.45 * phase(share, 0.75, 1))
    : 1;
  const { width, height } = !card ? { width: 0, height: 0 } : isMade ? card.to : mix(card.from, card.to, share);
  return (
    <g transform={translated(at)} data-flight={card ? 'card' : 'spark'}>
      {card && fall < 1 && (
        <g transform={`translate(0 ${fall * fall * font * 4}) rotate(${fall * 25}) scale(${scale})`} opacity={1 - fall}>
          <DefinitionCard
            definition={card.definition}
            box={{ x: -width / 2, y: -height / 2, width, height }}
            font={font}
            isChanged
          />
        </g>
      )}
      {!card && share < 1 && <circle className={styles.spark} r={font * 0.6} />}
      {share === 1 && (
        <g className={styles.sign} data-end={end}>
          <circle r={font * 0.8} />
          <text fontSize={font}>{end === 'found' ? '✓' : '✕'}</text>
        </g>
      )}
    </g>
  );
}

export function Flights({ staging: { flights, plan }, progress }: Props): ReactElement {
  return (
    <>
      {flights.map((flight) => (
        <Flying key={flight.key} flight={flight} progress={progress} font={plan.font} />
      ))}
    </>
  );
}

/**
 * Two locks share a picture side by side, or one above the other, whichever leaves their threads larger. Each has a
 * panel with its name.
 */

import type { ComponentProps, ReactElement } from 'react';
import type { GlossaryTerm } from '../../../components/glossary';
import type { Size } from '../../../components/hooks/useSize';
import type { Box } from '../../kit/motion';
import styles from './panel.module.css';
import { type Needs, type Plan, planOf } from './plan';
import { Word } from './Word';

export interface Panel {
  readonly box: Box;
  readonly titleSize: number;
  readonly plan: Plan;
  /** What is left beneath the floor, if that is enough for anything. */
  readonly below: Box | null;
}

const GUTTER = 30;
/** A floor is given this much before anything is put beneath it. */
const FLOOR_HEIGHT_MIN = 270;
const BELOW_HEIGHT_MIN = 40;

function panelOf(box: Box, needs: Needs, hasTitle: boolean, wantedBelow: number): Panel {
  const titleSize = box.width >= 480 && box.height >= 400 ? 22 : 16;
  // On a low panel the title takes the place of the lobby's label.
  const isLow = hasTitle && needs.isStepped && box.height < 200;
  const title = hasTitle && !isLow ? titleSize * 1.5 + (box.height >= 400 ? 8 : -4) : 0;
  const left = Math.min(wantedBelow, box.height - title - FLOOR_HEIGHT_MIN, box.height * 0.3);
  const below = left >= BELOW_HEIGHT_MIN ? left : 0;
  return {
    box,
    titleSize,
    plan: { ...planOf({ ...box, y: box.y + title, height: box.height - title - below }, needs), hasLobbyLabel: !isLow },
    below: below > 0 ? { ...box, y: box.y + box.height - below + 8, height: below - 8 } : null,
  };
}

/** The margin leaves room for the outline that a lesson draws around a part. */
export function drawableIn({ width, height }: Size): Box {
  const margin = Math.min(width, height) >= 450 ? 7 : 2;
  return { x: margin, y: margin, width: width - 2 * margin, height: height - 2 * margin };
}

export function panelsIn(box: Box, needs: readonly Needs[], wantedBelow = 0): Panel[] {
  const { length } = needs;
  const [width, height] = [(box.width + GUTTER) / length - GUTTER, (box.height + 4) / length - 4];
  const [abreast, stacked] = [
    needs.map((_, i) => ({ ...box, x: box.x + i * (width + GUTTER), width })),
    needs.map((_, i) => ({ ...box, y: box.y + i * (height + 4), height })),
  ].map((boxes) => boxes.map((each, i) => panelOf(each, needs[i], length > 1, wantedBelow)));
  return stacked[0].plan.radius > 1.15 * abreast[0].plan.radius ? stacked : abreast;
}

interface PanelViewProps extends ComponentProps<'g'> {
  readonly panel: Panel;
  readonly index: number;
  readonly title: string;
  readonly term: GlossaryTerm;
  /** Stands at the right of the title. */
  readonly aside?: string;
}

export function PanelView({ panel, index, title, term, aside, children, ...rest }: PanelViewProps): ReactElement {
  const { box, titleSize, plan } = panel;
  const y = box.y + titleSize * 0.72;
  const rule =
    box.x > box.width ? `M${box.x - 15},${box.y + 4}v${box.height - 8}` : `M${box.x},${box.y - 1}h${box.width}`;
  return (
    // biome-ignore lint/a11y/useSemanticElements lint/a11y/noInteractiveElementToNoninteractiveRole: a fieldset cannot be part of a drawing
    <g role="group" aria-label={title} {...rest}>
      {index > 0 && <path className={styles.rule} d={rule} />}
      <g className={styles.title}>
        <Word text={title} x={box.x + 2} y={y} size={titleSize} term={term} />
      </g>
      {plan.hasLobbyLabel && (
        <text className={styles.aside} x={box.x + box.width - 4} y={y} fontSize={plan.labelSize}>
          {aside}
        </text>
      )}
      {children}
    </g>
  );
}

/** One copy of one grant. */

import { memo, type ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import { createHover } from '../../kit/hover';
import { type Box, clamp, translated } from '../../kit/motion';
import { fitted, LABEL_SIZE, squeezed, textWidth } from '../../kit/text';
import { shortName } from '../words';
import type { Card, Chip } from './cards';
import styles from './picture.module.css';
import { TWO_LINES_HEIGHT } from './shelves';

/** The account or role that the user points at. */
export const holderHover = createHover<string>();

const MARKS = { used: ['✓', '✓'], apart: ['≠', '≠'], stale: ['stale', '≠'], hidden: ['hidden', '✕'] } as const;

interface PlacedChip extends Chip {
  readonly x: number;
  readonly width: number;
}

/** As many as fit, those that are marked first, and a count of the rest. */
function fitChips(chips: readonly Chip[], room: number, size: number): { shown: PlacedChip[]; more: number } {
  const widthOf = (name: string): number => textWidth(name, size) + size * 0.45;
  const whole = chips.reduce((total, { name }) => total + widthOf(name) + 3, -3);
  const order =
    whole <= room ? chips : chips.toSorted((a, b) => Number(a.look === 'plain') - Number(b.look === 'plain'));
  const limit = whole <= room ? room + 1 : room - textWidth(`+${chips.length}`, size) - 3;
  const shown: PlacedChip[] = [];
  let x = 0;
  for (const chip of order) {
    if (shown.length > 0 && x + widthOf(chip.name) > limit) break;
    const name = fitted(chip.name, room, size);
    const width = Math.min(room, widthOf(name));
    shown.push({ ...chip, name, x, width });
    x += width + 3;
  }
  return { shown, more: chips.length - shown.length };
}

interface CardProps {
  readonly card: Card;
  readonly box: Box;
  readonly font: number;
  readonly colour: number;
  readonly opacity: number;
  /** Its holder is a role that is not active. */
  readonly isAsleep: boolean;
}

export const GrantCard = memo(({ card, box, font, colour, opacity, isAsleep }: CardProps): ReactElement | null => {
  const { place, holder, names, chips, mark, isChanged } = card;
  const isLit = holderHover.use(({ lit }) => lit === holder);
  if (opacity === 0) return null;
  const { width, height } = box;
  const isTall = height >= TWO_LINES_HEIGHT && (width < 150 || height >= font * 2.7);
  const size = Math.round(clamp(isTall ? height / 2.9 : Math.min(height / 1.75, width / 13.5), LABEL_SIZE, font));
  const pad = width < 100 ? 3 : size * 0.5;
  const inner = width - 2 * pad;
  const titles = place === 'disk' ? [...names.map((name) => `${shortName(holder)}: ${name}`), names[1]] : names;
  const titleRoom = isTall
    ? inner
    : inner -
      Math.min(
        inner * 0.6,
        textWidth(`${chips[0]?.name ?? 'nothing'}${chips.length > 1 ? ` +${chips.length}` : ''}`, size) +
          size * (chips.length > 1 ? 0.8 : 0.25),
      );
  const { text: title, size: titleSize } = squeezed(
    titles.find((each) => textWidth(each, size) <= titleRoom) ?? names[1],
    titleRoom,
    size,
  );
  const chipsX = isTall ? pad : pad + textWidth(title, titleSize) + 4;
  const { shown, more } = fitChips(chips, width - pad - chipsX, size);
  const chipsEnd = chipsX + (shown.at(-1)?.x ?? 0) + (shown.at(-1)?.width ?? 0);
  const isCornerFree = isTall || chipsEnd + (more > 0 ? 2 * size : 0) < width - 14;
  const [titleY, chipsY] = isTall ? [height * 0.28, height * 0.71] : [height / 2, height / 2];
  const chipHeight = Math.min(size * 1.4, isTall ? height * 0.44 : height - 5);
  const moreX = chipsEnd + 3;
  const hasRoomForMore = moreX + textWidth(`+${more}`, size) <= width;
  const badge = mark && MARKS[mark][isTall && textWidth(`${title} hidden`, size) < inner ? 0 : 1];
  const badgeSize = isTall ? Math.max(LABEL_SIZE, size - 2) : LABEL_SIZE;
  const badgeHeight = badgeSize * 1.3;
  const badgeWidth = Math.max(badgeHeight, textWidth(badge ?? '', badgeSize) + 8);
  return (
    <g
      className={styles.card}
      style={hue(colour)}
      transform={translated(box)}
      opacity={opacity}
      data-card={`${place} ${shortName(card.owner)} ${names[0]}`}
      data-mark={mark ?? undefined}
      data-asleep={isAsleep || undefined}
      data-changed={isChanged || undefined}
      data-empty={chips.length === 0 || undefined}
      data-lit={isLit || undefined}
      {...holderHover.pointingAt(holder)}
    >
      <title>{`${card.owner} on ${names[0]}: ${chips.flatMap(({ name, look }) => (look === 'removed' ? [] : name)).join(', ') || 'nothing'}`}</title>
      <rect width={width} height={height} rx={7} />
      <text className={styles.cardTitle} x={pad} y={titleY} fontSize={titleSize}>
        {title}
      </text>
      {shown.map(({ name, look, x, width: chipWidth }, i) => (
        <g key={i} className={styles.chip} data-look={look} transform={translated({ x: chipsX + x, y: chipsY })}>
          <rect y={-chipHeight / 2} width={chipWidth} height={chipHeight} rx={5} />
          <text x={chipWidth / 2} fontSize={size}>
            {name}
          </text>
        </g>
      ))}
      {chips.length === 0 && (
        <text className={styles.soft} x={chipsX} y={chipsY} fontSize={size}>
          {place === 'own' ? 'nothing' : 'no row'}
        </text>
      )}
      {more > 0 && (hasRoomForMore || (isTall && !mark)) && (
        <text
          className={styles.soft}
          x={hasRoomForMore ? moreX : width - 2}
          y={hasRoomForMore ? chipsY : titleY}
          fontSize={size}
          textAnchor={hasRoomForMore ? 'start' : 'end'}
        >
          {hasRoomForMore || textWidth(`${title}+${more}`, size) < inner + 4 ? `+${more}` : '+'}
        </text>
      )}
      {badge && (isCornerFree || mark !== 'used') && (
        <g
          className={styles.badge}
          data-mark={mark}
          transform={translated({ x: isCornerFree ? width - badgeWidth / 2 + 3 : width + 2, y: isCornerFree ? 4 : 0 })}
        >
          <rect x={-badgeWidth / 2} y={-badgeHeight / 2} width={badgeWidth} height={badgeHeight} rx={badgeHeight / 2} />
          <text fontSize={badgeSize}>{badge}</text>
        </g>
      )}
    </g>
  );
});

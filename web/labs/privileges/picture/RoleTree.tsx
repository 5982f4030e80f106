/** The names at the head of the lines, and the wires by which a holder reaches its roles. */

import { curveStepBefore, link } from 'd3-shape';
import { memo, type ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import { type Box, centreOf, mix, translated } from '../../kit/motion';
import { squeezed, textWidth } from '../../kit/text';
import { shortName } from '../words';
import { holderHover } from './GrantCard';
import type { Geometry } from './geometry';
import styles from './picture.module.css';
import type { Tag } from './shelves';

const elbow = link<{ source: [number, number]; target: [number, number] }, [number, number]>(curveStepBefore);

interface NameTagProps {
  readonly tag: Tag;
  readonly box: Box;
  readonly geometry: Geometry;
  readonly colour: number;
  readonly opacity: number;
}

export const NameTag = memo(
  ({ tag, box, geometry: { font, namesWidth }, colour, opacity }: NameTagProps): ReactElement | null => {
    const isLit = holderHover.use(({ lit }) => lit === tag.holder);
    if (opacity === 0) return null;
    const { width, height } = box;
    const label = squeezed(shortName(tag.name), width - 2, font);
    const snore = ['asleep', 'z'].find((word) => box.x + width + textWidth(word) + 4 < namesWidth + 8);
    return (
      <g
        className={styles.tag}
        style={hue(colour)}
        transform={translated(box)}
        opacity={opacity}
        data-tag={`${tag.place} ${shortName(tag.name)}`}
        data-standing={tag.standing}
        data-lit={isLit || undefined}
        {...holderHover.pointingAt(tag.holder)}
      >
        <title>
          {tag.place === 'own' ? `A connection of ${tag.holder}` : `${tag.isRole ? 'Role' : 'Account'} ${tag.name}`}
        </title>
        <rect width={width} height={height} rx={tag.isRole ? height / 2 : 6} />
        <text x={width / 2} y={height / 2} fontSize={label.size}>
          {label.text}
        </text>
        {tag.standing === 'asleep' && (
          <text className={styles.snore} x={width + 5} y={height / 2}>
            {snore}
          </text>
        )}
      </g>
    );
  },
);

interface RoleLinkProps {
  readonly holder: Box;
  readonly role: Box;
  /** From 0, where its switch stands open, to 1. */
  readonly closed: number;
  readonly isOn: boolean;
  /** The role hangs beneath another holder, whose wire this one keeps clear of. */
  readonly isFar: boolean;
  readonly name: string;
  readonly opacity: number;
}

/** A wire from a holder to its role, with a switch in it. */
export function RoleLink({ holder, role, closed, isOn, isFar, name, opacity }: RoleLinkProps): ReactElement | null {
  if (opacity === 0) return null;
  const isBeside = role.x - holder.x < 8;
  const x = isBeside ? Math.max(2, role.x - 7) : holder.x + Math.min(10, (role.x - holder.x) / 4);
  const fromY = isBeside ? centreOf(holder).y : holder.y + holder.height;
  const y = centreOf(role).y + (isFar ? role.height / 4 : 0);
  const lever = Math.min(20, role.x - x - 3);
  const hinge = Math.min(role.x - lever, x + 10);
  return (
    <g className={styles.link} opacity={opacity} data-link={name} data-on={isOn || undefined}>
      <path
        d={`${isBeside ? `M${holder.x},${fromY}H${x}` : ''}${elbow({ source: [x, fromY], target: [hinge, y] })}M${hinge + lever},${y}H${role.x + 2}`}
      />
      <path d={`M0,0H${lever}`} transform={`translate(${hinge} ${y}) rotate(${mix(-55, 0, closed)})`} data-lever />
      <circle cx={hinge} cy={y} r={lever > 10 ? 3 : 1.5} />
    </g>
  );
}

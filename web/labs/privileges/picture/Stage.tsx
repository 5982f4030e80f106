/** The picture: a statement goes along a road past the levels, above the three copies of the grants. */
import { memo, type ReactElement, useEffect, useMemo } from 'react';
import type { Size } from '../../../components/hooks/useSize';
import { part } from '../../../player/parts';
import type { Step } from '../../kit/lab-types';
import { within } from '../../kit/motion';
import { Caption, Picture } from '../../kit/Picture';
import { fitted } from '../../kit/text';
import { Advice, useHasAdvice } from '../Advice';
import { lab } from '../lab';
import { moveText } from '../words';
import type { Move, PrivilegesSession } from '../worker';
import { Bands } from './Bands';
import type { Geometry } from './geometry';
import styles from './picture.module.css';
import { Ground, Traffic } from './Road';
import { stagingOf } from './staging';
import { Travellers } from './Travellers';

const Statement = memo(
  ({ move, geometry }: { readonly move: Move | undefined; readonly geometry: Geometry }): ReactElement => {
    const { statement: box, font, isNarrow } = geometry;
    const text = move ? `${move.connection}> ${moveText(move).slice(0, 400).replace(/\s+/g, ' ')}` : '';
    const size = Math.max(14, Math.min(font, Math.floor(box.width / (text.length * 0.6))));
    const letters = Math.floor(box.width / (size * 0.6));
    const cut = text.lastIndexOf(' ', letters) > letters / 2 ? text.lastIndexOf(' ', letters) : letters;
    const lines = isNarrow && text.length > letters ? [text.slice(0, cut), text.slice(cut).trim()] : [text];
    return (
      <g className={styles.statement}>
        <title>{text}</title>
        {lines.map((each, i) => (
          <text key={i} x={box.x} y={box.y + ((i + 0.5) * box.height) / lines.length} fontSize={size}>
            {fitted(each, box.width, size, 'mono')}
          </text>
        ))}
      </g>
    );
  },
);

interface StageProps {
  /** Is told whether the picture is too narrow to hold the advice on a denial. */
  readonly onNarrow: (isNarrow: boolean) => void;
}

function Drawing({
  step,
  size,
  onNarrow,
}: StageProps & { readonly step: Step<PrivilegesSession>; readonly size: Size }): ReactElement {
  const connection = lab.use(({ view }) => view.connection);
  const staging = useMemo(() => stagingOf(step, connection, size), [step, connection, size]);
  const progress = lab.useProgress();
  const hasAdvice = useHasAdvice(step.after);
  const { geometry, remark, to } = staging;
  const { road, cartWidth, isNarrow } = geometry;
  useEffect(() => onNarrow(isNarrow), [onNarrow, isNarrow]);
  const shown = progress > 0 ? step.after : step.before;
  return (
    <>
      <g {...part('The check', 'Road')}>
        <Statement move={shown.move ?? step.scene.moves[0]} geometry={geometry} />
        <Ground staging={staging} progress={progress} />
      </g>
      <Bands staging={staging} progress={progress} />
      <Traffic staging={staging} progress={progress} />
      <Travellers staging={staging} progress={progress} />
      {remark && (
        <Caption
          text={remark.text}
          at={remark.at}
          side={remark.side}
          room={size}
          opacity={within(progress, remark.since, Math.min(1, remark.since + 0.08))}
        />
      )}
      {hasAdvice && to.cart && !isNarrow && progress === 1 && (
        <foreignObject {...road} width={to.cart.x - cartWidth / 2 - 8} fontSize={geometry.font}>
          <Advice frame={step.after} />
        </foreignObject>
      )}
    </>
  );
}

export function Stage({ onNarrow }: StageProps): ReactElement {
  const step = lab.useStep();
  return (
    <Picture label="A statement’s way past the levels of the check, and the grants that it can draw on">
      {(size) => step && <Drawing key={step.opening} step={step} size={size} onNarrow={onNarrow} />}
    </Picture>
  );
}

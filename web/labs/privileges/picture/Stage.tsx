/** The picture: a statement goes along a road past the levels, above the three copies of the grants. */
import { type ReactElement, useEffect, useMemo } from 'react';
import type { Size } from '../../../components/hooks/useSize';
import { part } from '../../../player/surroundings';
import type { Step } from '../../kit/lab-types';
import { within } from '../../kit/motion';
import { Caption, Picture, StatementLine } from '../../kit/Picture';
import { Advice, useHasAdvice } from '../Advice';
import { lab } from '../lab';
import { moveText } from '../words';
import type { PrivilegesSession } from '../worker';
import { Bands } from './Bands';
import { Ground, Traffic } from './Road';
import { stagingOf } from './staging';
import { Travellers } from './Travellers';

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
  const move = (progress > 0 ? step.after : step.before).move ?? step.scene.moves.at(0);
  return (
    <>
      <g {...part('The check', 'Road')}>
        <StatementLine
          text={move ? `${isNarrow ? '' : `${move.connection}> `}${moveText(move)}` : ''}
          box={geometry.statement}
          font={geometry.font}
        />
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
      {hasAdvice && !isNarrow && progress === 1 && (
        <foreignObject {...road} width={to.cart.x - cartWidth / 2 - 8} fontSize={geometry.font}>
          <Advice frame={step.after} isBrief={road.height < 5.5 * geometry.font} />
        </foreignObject>
      )}
    </>
  );
}

export function Stage({ onNarrow }: StageProps): ReactElement {
  const step = lab.useStep();
  return (
    <Picture
      overflow="visible"
      label="A statement’s way past the levels of the check, and the grants that it can draw on"
    >
      {(size) => step && <Drawing key={step.opening} step={step} size={size} onNarrow={onNarrow} />}
    </Picture>
  );
}

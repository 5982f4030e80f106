/** A button for each move of a ready scene. One that is recorded is played from its start, and any other is made now. */
import type { ReactElement } from 'react';
import { Button } from '../../../components/widgets/Button';
import { act, replay } from '../actions';
import type { MoveState } from '../progress';

export function Moves({ moves }: { readonly moves: readonly MoveState[] }): ReactElement {
  const next = moves.some(({ isUnderWay }) => isUnderWay) ? undefined : moves.find(({ isBegun }) => !isBegun);
  return (
    <>
      {moves.map(({ move: { label, action }, span }, i) => (
        <Button key={label} primary={moves[i] === next} onClick={() => (span ? replay(span) : act(action))}>
          {label}
        </Button>
      ))}
    </>
  );
}

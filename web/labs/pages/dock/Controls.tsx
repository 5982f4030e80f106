/** The dock of the Pages lab. */
import type { ReactElement } from 'react';
import { Button } from '../../../components/widgets/Button';
import { Console, createConsole } from '../../../components/widgets/Console';
import { DockMenu } from '../../kit/Dock';
import { act, openSample, replay } from '../actions';
import { lab } from '../lab';
import { useVerifying } from '../open-file';
import { answersAt, type MoveState } from '../progress';
import { DamageForm } from './DamageForm';
import { FileControls, Verifying } from './FileControls';
import { RowButtons } from './RowButtons';
import { Settings } from './Settings';

/** A button for each move of a ready scene. One that is recorded is played from its start, and any other is made now. */
function Moves({ moves }: { readonly moves: readonly MoveState[] }): ReactElement {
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

const sqlConsole = createConsole(async (text) => (await act({ kind: 'sql', text }))?.statements ?? null);

export function Controls({ moves }: { readonly moves: readonly MoveState[] }): ReactElement {
  const [step, open] = [lab.use((state) => state.step), lab.use(({ view }) => view.open)];
  const { name, share } = useVerifying();
  if (share !== null) return <Verifying name={name} share={share} />;
  const focus = step?.after.focus ?? null;
  const damage = focus && (
    <DockMenu label="Damage" names={['Damage this page']}>
      <DamageForm page={focus.page} />
    </DockMenu>
  );
  if (open)
    return (
      <>
        <FileControls summary={open.summary} focus={focus} />
        {damage}
      </>
    );
  return (
    <>
      <Moves moves={moves} />
      <RowButtons index={focus?.index} />
      <Console
        model={sqlConsole}
        example={`SELECT * FROM ${focus?.index.table?.name ?? 't'} LIMIT 5;`}
        statements={step ? answersAt(step.timeline, step.after) : []}
      />
      <DockMenu label="Sizes" names={['Row format and sizes']}>
        <Settings />
      </DockMenu>
      {damage}
      <Button onClick={openSample}>Try a real file</Button>
    </>
  );
}

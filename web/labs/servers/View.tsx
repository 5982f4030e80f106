import type { ReactElement } from 'react';
import { Console, createConsole } from '../../components/widgets/Console';
import { DockMenu } from '../kit/Dock';
import { LabFrame } from '../kit/LabFrame';
import { Caption, Picture } from '../kit/Picture';
import { act, lab } from './lab';
import { whole } from './presets';

const sqlConsole = createConsole((text) => act(...whole(0, { kind: 'sql', text })));

function Stage(): ReactElement {
  const [step, progress] = [lab.useStep(), lab.useProgress()];
  const x = 100 + 20 * ((step?.from ?? 0) + progress);
  return (
    <Picture label="Table and cache">
      {(room) => <Caption text={`${step?.from} to ${step?.position}`} at={{ x, y: 100 }} side="on" room={room} />}
    </Picture>
  );
}

export default function View(): ReactElement {
  const { preset, step } = lab.use();
  return (
    <LabFrame
      name="Remote servers lab"
      lab={lab}
      about={preset?.note}
      dock={
        <>
          <DockMenu label="Make a step fail">Faults</DockMenu>
          <Console
            model={sqlConsole}
            example="SELECT * FROM mysql.servers;"
            statements={step?.after.actors[0].answers ?? []}
          />
        </>
      }
      details={null}
    >
      <Stage />
    </LabFrame>
  );
}

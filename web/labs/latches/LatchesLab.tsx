import type { ReactElement } from 'react';
import { ScenePicker } from '../../player/ScenePicker';
import { LATCH_PRESETS } from './presets';
import { StageLabView } from './StageLabView';
import { createStageLab } from './stage-lab';

const lab = createStageLab(LATCH_PRESETS[0]);

export default function LatchesLab(): ReactElement {
  const preset = lab.use((state) => state.preset);
  return (
    <StageLabView
      name="Latches lab"
      lab={lab}
      picker={<ScenePicker scenes={LATCH_PRESETS} current={preset} onChoose={lab.choose} />}
      colophon="This is InnoDB’s classic spin mutex and wait array. MySQL keeps a descendant; MariaDB replaced them in 10.6."
    />
  );
}

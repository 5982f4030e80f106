import type { ReactElement } from 'react';
import { ScenePicker } from '../../player/ScenePicker';
import type { StagePreset } from '../latches/presets';
import { StageLabView } from '../latches/StageLabView';
import { chooseArrivals, useArrivals } from './arrivals';
import { lab } from './keeper';
import { ARRIVALS_PRESETS, type ArrivalsPreset, RW_PRESETS } from './presets';
import { SideBySide } from './SideBySide';

const SCENES = [...ARRIVALS_PRESETS, ...RW_PRESETS];
const COLOPHON =
  'The prlock belongs to the server layer, not to InnoDB. It guards the objects behind metadata locks, and is not the metadata lock itself. The rw-latch is InnoDB’s classic one.';

function choose(preset: ArrivalsPreset | StagePreset): void {
  if ('arrivals' in preset) chooseArrivals(preset);
  else {
    useArrivals.setState({ preset: null });
    lab.choose(preset);
  }
}

export default function RwLocksLab(): ReactElement {
  const arrivals = useArrivals((state) => state.preset);
  const scenario = lab.use((state) => state.preset);
  const picker = <ScenePicker scenes={SCENES} current={arrivals ?? scenario} onChoose={choose} />;
  return arrivals ? (
    <SideBySide preset={arrivals} picker={picker} colophon={COLOPHON} />
  ) : (
    <StageLabView name="RW locks lab" lab={lab} picker={picker} colophon={COLOPHON} />
  );
}

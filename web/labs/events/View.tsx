import type { ReactElement, ReactNode } from 'react';
import { Button } from '../../components/widgets/Button';
import { counted } from '../../components/wording';
import { useOffers } from '../../player/offered-file';
import { EVENT_STEPS_MAX } from '../../player/stored/scene-format';
import { LabFrame } from '../kit/LabFrame';
import { importText, runOn } from './commands';
import { Controls } from './controls/Controls';
import { Details } from './details/Details';
import { Findings } from './Findings';
import { lab } from './lab';
import { Stage } from './picture/Stage';
import styles from './view.module.css';

function useAbout(): ReactNode {
  const { preset, step, view } = lab.use();
  if (view.imported)
    return (
      <>
        <b>{view.imported.name}</b>: {counted(step?.after.events.length ?? 0, 'event')}, loaded now as a restore would
        load them. It never leaves your browser.
      </>
    );
  return preset?.needsAChange && view.around && view.around.before === view.around.after
    ? 'This zone’s clocks do not change in the coming year, so no night is special.'
    : preset?.note;
}

/** @public The registry loads this by its path, which knip cannot follow. */
export default function View(): ReactElement {
  const planned = lab.use(({ scene }) => scene?.length);
  // A recording that is shorter than planned has run out of things to happen.
  const canRunOn = lab.player.use(
    ({ position, length }) => position === length && length === planned && length < EVENT_STEPS_MAX,
  );
  useOffers('events', ({ file, text }) => importText(file.name, text));
  return (
    <LabFrame
      name="Events lab"
      lab={lab}
      about={useAbout()}
      dock={<Controls />}
      details={<Details />}
      stepAction={canRunOn && <Button onClick={runOn}>Run on</Button>}
    >
      <div className={styles.stage}>
        <Stage />
        <Findings />
      </div>
    </LabFrame>
  );
}

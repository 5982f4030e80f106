import { type ReactElement, useState } from 'react';
import { useOffers } from '../../player/offered-file';
import { LabFrame } from '../kit/LabFrame';
import { Controls } from './Controls';
import { Details } from './Details';
import { importText, lab } from './lab';
import { Stage } from './picture/Stage';

/** @public The registry loads this by its path, which knip cannot follow. */
export default function View(): ReactElement {
  const note = lab.use(({ preset }) => preset?.note);
  const imported = lab.use(({ view }) => view.imported?.name);
  const [isStageNarrow, setStageNarrow] = useState(false);
  useOffers('grants', ({ file, text }) => importText(file.name, text));
  const about = imported ? (
    <>
      <b>{imported}</b> Type the statement that you want to ask about. Your text never leaves the browser.
    </>
  ) : (
    note
  );
  return (
    <LabFrame
      name="Privileges lab"
      lab={lab}
      about={about}
      dock={<Controls isStageNarrow={isStageNarrow} />}
      details={<Details />}
    >
      <Stage onNarrow={setStageNarrow} />
    </LabFrame>
  );
}

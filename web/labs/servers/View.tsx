import type { ReactElement } from 'react';
import { LabFrame } from '../kit/LabFrame';
import { Controls } from './Controls';
import { Details } from './Details';
import { lab } from './lab';
import { Stage } from './picture/Stage';

/** @public The registry loads this by its path, which knip cannot follow. */
export default function View(): ReactElement {
  const note = lab.use(({ preset }) => preset?.note);
  const about = (
    <>
      <b>A “server” here is a stored address of a remote database.</b> {note}
    </>
  );
  return (
    <LabFrame name="Remote servers lab" lab={lab} about={about} dock={<Controls />} details={<Details />}>
      <Stage />
    </LabFrame>
  );
}

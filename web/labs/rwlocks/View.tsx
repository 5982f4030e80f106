import type { ReactElement } from 'react';
import { LabFrame } from '../kit/LabFrame';
import { Picture } from '../kit/Picture';
import { ArrivalsPicture } from './arrivals/ArrivalsPicture';
import { lab } from './arrivals/lab';
export default function View(): ReactElement {
  return (
    <LabFrame
      name="RW locks lab"
      lab={lab}
      about="Each room is a lock. Round readers may share it; a square writer needs it alone. Watch the reader that comes just after the writer."
      dock={<button>x</button>}
      details={null}
    >
      <Picture label="The two locks">{(size) => <ArrivalsPicture {...size} />}</Picture>
    </LabFrame>
  );
}

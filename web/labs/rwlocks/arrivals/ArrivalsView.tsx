/** The screen of the side-by-side scenes. */
import type { ReactElement } from 'react';
import { LabFrame } from '../../kit/LabFrame';
import { Picture } from '../../kit/Picture';
import { ArrivalsDetails } from './ArrivalsDetails';
import { ArrivalsDock } from './ArrivalsDock';
import { ArrivalsPicture } from './ArrivalsPicture';
import { lab, useIsAsReady } from './lab';
import { RacePicture } from './RacePicture';

function About(): ReactElement {
  const isAsReady = useIsAsReady();
  const note = lab.use(({ preset, view }) => {
    if (view.isReal) return 'Each has a real writer and three real readers.';
    return preset && isAsReady ? preset.note : 'The same threads come to both.';
  });
  return <>A lock is a room for many round readers, or one square writer. {note}</>;
}

export function ArrivalsView({ name, colophon }: { readonly name: string; readonly colophon: string }): ReactElement {
  const isReal = lab.use(({ view }) => view.isReal);
  return (
    <LabFrame
      name={name}
      lab={lab}
      isLive={isReal}
      about={<About />}
      dock={<ArrivalsDock />}
      details={<ArrivalsDetails colophon={colophon} />}
    >
      <Picture label="The two locks">
        {(size) => (isReal ? <RacePicture {...size} /> : <ArrivalsPicture {...size} />)}
      </Picture>
    </LabFrame>
  );
}

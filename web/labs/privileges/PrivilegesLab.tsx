import { type ReactElement, useEffect } from 'react';
import { LabFrame } from '../kit/LabFrame';
import { useOffers } from '../../player/offered-file';
import { Check } from './Check';
import { Controls } from './Controls';
import { Details } from './Details';
import './privileges.css';
import { Stores } from './Stores';
import { importText, player, start, usePrivileges } from './store';
import { narrate } from './words';

export default function PrivilegesLab(): ReactElement {
  const { frame, commands, problem } = usePrivileges();
  useEffect(start, []);
  useOffers('grants', ({ file, text }) => importText(file.name, text));
  return (
    <LabFrame
      name="Privileges lab"
      player={player}
      busy={commands > 0 || (!frame && !problem)}
      controls={<Controls />}
      details={frame && <Details frame={frame} />}
      sentence={frame ? narrate(frame) : ['Starting the engine…']}
    >
      {frame && (
        <>
          <Check frame={frame} />
          <Stores frame={frame} />
        </>
      )}
    </LabFrame>
  );
}

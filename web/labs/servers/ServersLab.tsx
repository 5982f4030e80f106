import { type ReactElement, useEffect } from 'react';
import '../../components/styles/pictures.css';
import { LabFrame } from '../../player/LabFrame';
import { ConnectionCard } from './ConnectionCard';
import { Controls } from './Controls';
import { Copies } from './Copies';
import { Details } from './Details';
import { Sharing } from './Sharing';
import './servers.css';
import { player, start, useServers } from './store';
import { CONNECTIONS, narrate } from './words';

export default function ServersLab(): ReactElement {
  const { frame, commands, problem, showsPasswords } = useServers();
  useEffect(start, []);
  return (
    <LabFrame
      name="Servers lab"
      player={player}
      busy={commands > 0 || (!frame && !problem)}
      controls={<Controls />}
      details={frame && <Details frame={frame} />}
      sentence={frame ? narrate(frame, showsPasswords) : ['Starting the engine…']}
    >
      {frame && (
        <>
          <Copies frame={frame} />
          <Sharing frame={frame} />
          <div className="actors">
            {CONNECTIONS.map((name, connection) => (
              <ConnectionCard key={name} frame={frame} connection={connection} />
            ))}
          </div>
        </>
      )}
    </LabFrame>
  );
}

import { type ReactElement, useEffect } from 'react';
import { Button } from '../../components/widgets/Button';
import { LabFrame } from '../kit/LabFrame';
import { useOffers } from '../../player/offered-file';
import { importText, runOn, start } from './commands';
import { Controls } from './controls/Controls';
import { Details } from './details/Details';
import { narrate } from './narration';
import { Foot } from './picture/Foot';
import { Timeline } from './picture/Timeline';
import { YearStrip } from './picture/YearStrip';
import { player, useEvents } from './store';

export default function EventsLab(): ReactElement {
  const frame = useEvents((state) => state.frame);
  const busy = useEvents(({ commands, frame, problem }) => commands > 0 || (!frame && !problem));
  const planned = useEvents(({ scene }) => scene?.length);
  // A recording that is shorter than planned has run out of things to happen.
  const canRunOn = player.use(({ position, length }) => position === length && length === planned);
  useEffect(start, []);
  useOffers('events', ({ file, text }) => importText(file.name, text));
  return (
    <LabFrame
      name="Events lab"
      player={player}
      busy={busy}
      controls={<Controls />}
      details={frame && <Details frame={frame} />}
      sentence={frame ? narrate(frame) : ['Starting the engine…']}
      stepAction={canRunOn && <Button onClick={runOn}>Run on</Button>}
    >
      {frame && (
        <>
          <YearStrip frame={frame} />
          <Timeline frame={frame} />
          <Foot frame={frame} />
        </>
      )}
    </LabFrame>
  );
}

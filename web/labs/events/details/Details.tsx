import classes from 'clsx';
import type { ReactElement } from 'react';
import { useTravel } from '../../../components/hooks/useTravel';
import { Fact, Facts } from '../../../components/widgets/Facts';
import { Section } from '../../../components/widgets/Panel';
import { Printed } from '../../../components/widgets/Printed';
import { Term } from '../../../components/widgets/Term';
import type { EventsFrame } from '../../../workers/events';
import { selectRun } from '../commands';
import { shortName } from '../narration';
import { pointingAt, useEvents } from '../store';
import { clockText, fullDate, offsetAt, offsetText, timeNear, wallOf } from '../time';
import './details.css';
import { WorkingOut } from './WorkingOut';

function Queue({ frame }: { readonly frame: EventsFrame }): ReactElement {
  const { queue, before, clock, scheduler } = frame;
  const lit = useEvents((state) => state.litEvent);
  return (
    <Section
      title={
        <>
          <Term of="queue">Queue</Term> <span className="note">in UTC · scheduler {scheduler}</span>
        </>
      }
    >
      <div ref={useTravel()} className="queue">
        {queue.length === 0 && <p className="note">It is empty.</p>}
        {queue.map(({ event, at }) => (
          <button
            type="button"
            key={event}
            data-travels={event}
            className={classes({
              changed: !before.queue.some((old) => old.event === event && old.at === at),
              lit: lit === event,
            })}
            onClick={() => selectRun({ event, instant: Math.max(at, clock), which: 'next' })}
            {...pointingAt(event)}
          >
            <span>{shortName(event, frame)}</span>
            <span className="mono">{timeNear(at, clock)}</span>
          </button>
        ))}
      </div>
    </Section>
  );
}

export function Details({ frame }: { readonly frame: EventsFrame }): ReactElement {
  const { zone, clock, working, events } = frame;
  const wall = wallOf(zone, clock);
  const event = events.find((each) => each.event === working?.event);
  return (
    <>
      <Section title="The clock">
        <Facts>
          <Fact name={fullDate(wall)} value={`${clockText(wall)} ${offsetText(offsetAt(zone, clock))}`} />
          <Fact name="in UTC" value={timeNear(clock, wall)} />
        </Facts>
      </Section>
      <Queue frame={frame} />
      {working && event && <WorkingOut working={working} event={event} name={shortName(event.event, frame)} />}
      <Printed title="Error log" text={frame.errorLog} />
      <details>
        <summary>Status dump</summary>
        <pre className="print printed">{frame.statusDump}</pre>
      </details>
    </>
  );
}

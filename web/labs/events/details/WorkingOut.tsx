import classes from 'clsx';
import type { ReactElement } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { Fact, Facts, Section } from '../../../components/widgets/Section';
import { Term } from '../../../components/widgets/Term';
import { intervalText } from '../names';
import { cityOf, clockText, durationText, timeNear } from '../time';
import type { EventView, Working } from '../worker';

const wallSeconds = (text: string): number => Date.parse(`${text.replace(' ', 'T')}Z`) / 1000;

const OFF_THE_RULE = {
  at: 'This is its AT time, which was turned into an instant when the event was created.',
  starts: 'This is its STARTS, which is always the first run.',
  late: 'It was overdue, so it ran at once, off its schedule.',
} as const;

/** The rule's steps from the run before to this one: to the wall clock, on to the next due time, and back to an instant. */
export function WorkingOut({
  working,
  event,
  name,
}: {
  readonly working: Working;
  readonly event: EventView;
  readonly name: string;
}): ReactElement {
  const { run, reason, previous, passedOver, slotWall, isInGap, zone } = working;
  const runWall = wallSeconds(working.runWall);
  const near = (text: string): string => timeNear(wallSeconds(text), runWall);
  return (
    <Section title={`Why ${name} at ${clockText(runWall)}?`}>
      <Facts>
        {reason === 'step' && (
          <>
            <Fact
              name={previous.isRun ? 'the run before' : 'planned at'}
              value={`${timeNear(previous.instant, run)} UTC`}
            />
            <Fact name={`in ${cityOf(zone)}`} value={near(previous.wall)} />
            <Fact name="counts from" value={near(event.first)} />
            {passedOver && (
              <Fact
                name={passedOver.count > 1 ? `${passedOver.count.toLocaleString('en')} past, from` : 'already past'}
                value={near(passedOver.firstWall)}
              />
            )}
            <Fact name="next due" value={timeNear(wallSeconds(slotWall), wallSeconds(previous.wall))} />
          </>
        )}
        <Fact name="as an instant" value={`${timeNear(run, runWall)} UTC`} />
        {reason === 'step' && previous.isRun && (
          <Fact name="real time between" value={durationText(run - previous.instant)} />
        )}
      </Facts>
      <p className={ui.note}>
        {reason === 'step' ? `It is due ${intervalText(event)} on the wall clock.` : OFF_THE_RULE[reason]}
        {isInGap && (
          <>
            {' '}
            This one lies in a <Term of="gap" />, so it stands for the moment of the change.
          </>
        )}
      </p>
      {event.body && (
        <details className={ui.minor}>
          <summary>Its body{!event.isRunnable && ', which is kept but not run'}</summary>
          <pre className={classes(ui.print, ui.printed)}>{event.body}</pre>
        </details>
      )}
    </Section>
  );
}

/** Beside the picture: what is surprising about these events, and what kept any of them from loading. */

import { type ReactElement, use } from 'react';
import { hue } from '../../components/styles/hue';
import ui from '../../components/styles/ui.module.css';
import { LineProblems } from '../../components/widgets/Paste';
import { Term } from '../../components/widgets/Term';
import { SurroundingsContext, useIsPointedAt } from '../../player/surroundings';
import { chooseZone, showFinding } from './commands';
import { ZonePicker } from './controls/ZonePicker';
import { lab } from './lab';
import { isReached, namingOf } from './names';
import { type EventsView, hover } from './view';
import styles from './view.module.css';
import { windowAt } from './window';
import type { EventFinding, EventsFrame } from './worker';

export const findingsShown = (frame: EventsFrame, { showsForecast }: EventsView): readonly EventFinding[] =>
  frame.findings.filter((finding) => showsForecast || isReached(finding, frame));

function noFindingsText({ showsForecast, imported }: EventsView): string {
  if (!showsForecast) return 'Findings appear here when the clock reaches them, or when you show the forecast.';
  return `${imported ? 'Nothing surprising: no' : 'No'} run is skipped, merged or doubled in the coming year.`;
}

function Finding({ finding, frame }: { readonly finding: EventFinding; readonly frame: EventsFrame }): ReactElement {
  const { name, hue: number } = namingOf(finding.event, frame);
  return (
    <li className={styles.finding} style={hue(number)} {...hover.pointingAt(finding.event)}>
      <h3>
        {finding.instant === null ? (
          finding.title
        ) : (
          <button type="button" className={ui.link} onClick={() => showFinding(finding)}>
            {finding.title}
          </button>
        )}
      </h3>
      <p>
        <b>{name}</b> {finding.text}
      </p>
      <p className={ui.soft}>Fix: {finding.fix}</p>
    </li>
  );
}

export function Findings(): ReactElement | null {
  const { step, view } = lab.use();
  const isPointedAt = useIsPointedAt('Findings');
  const { guide } = use(SurroundingsContext);
  if (!step) return null;
  const { after: frame, scene, timeline } = step;
  const { from, to } = windowAt(view, timeline, step.position);
  const isInView = ({ instant }: EventFinding): number =>
    Number(instant === null || (instant >= from && instant <= to));
  const findings = findingsShown(frame, view).toSorted((a, b) => isInView(b) - isInView(a));
  const usesSystem = frame.events.some(({ zone }) => zone === 'SYSTEM');
  const failure = timeline.setupFailure?.answer.error;
  // An empty list would only distract from a lesson, or seem to contradict it.
  const isWanted = view.showsFindings && (!guide || findings.length > 0 || usesSystem);
  if (!isWanted && !isPointedAt && !failure) return null;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a box that scrolls must be reachable by keyboard
    <section className={styles.findings} aria-label="Findings" tabIndex={0}>
      <h2>Findings</h2>
      {failure && <p className={ui.problem}>The scene could not be set up in full. {failure.message}</p>}
      <LineProblems problems={timeline.report?.problems ?? []} />
      {usesSystem && (
        <div className={styles.question}>
          <p>
            <b>Which zone is the server’s host in?</b> Some events use <Term of="SYSTEM" />, and their runs depend on
            it.
          </p>
          <ZonePicker
            label="The host’s zone"
            zone={scene.systemZone}
            onChoose={(zone) => chooseZone('systemZone', zone)}
          />
        </div>
      )}
      {findings.length === 0 && <p className={ui.soft}>{noFindingsText(view)}</p>}
      <ul>
        {findings.map((finding) => (
          <Finding key={`${finding.event} ${finding.kind}`} finding={finding} frame={frame} />
        ))}
      </ul>
    </section>
  );
}

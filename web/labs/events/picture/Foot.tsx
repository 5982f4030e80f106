/** Under the timeline: what is surprising about these events, and what their bodies have written. */
import classes from 'clsx';
import type { ReactElement } from 'react';
import { Panel } from '../../../components/widgets/Panel';
import { ResultTable } from '../../../components/widgets/ResultTable';

import type { EventsFrame } from '../../../workers/events';
import { showFinding } from '../commands';
import { shortName } from '../narration';
import { pointingAt, useEvents } from '../store';

function Findings({ frame }: { readonly frame: EventsFrame }): ReactElement {
  const { from, to } = useEvents((state) => state.window);
  const isInView = ({ instant }: EventsFrame['findings'][number]): number =>
    Number(instant === null || (instant >= from && instant <= to));
  const findings = frame.findings.toSorted((a, b) => isInView(b) - isInView(a));
  return (
    <Panel title="Findings" caption={findings.length > 0 && `${findings.length}, those in view first`}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a box that scrolls must be reachable by keyboard */}
      <ul className="scrolls" tabIndex={0}>
        {findings.length === 0 && <li className="note">Nothing surprising in the coming year.</li>}
        {findings.map((finding) => (
          <li key={`${finding.event} ${finding.kind}`} className="finding" {...pointingAt(finding.event)}>
            {finding.instant === null ? (
              <b>{finding.title}.</b>
            ) : (
              <button type="button" className="link" onClick={() => showFinding(finding)}>
                {finding.title}.
              </button>
            )}{' '}
            <b>{shortName(finding.event, frame)}</b> {finding.text} <i>Fix:</i> {finding.fix}
          </li>
        ))}
      </ul>
    </Panel>
  );
}

function Rows({ frame: { tables, before } }: { readonly frame: EventsFrame }): ReactElement {
  const table = tables.find((each, i) => JSON.stringify(each) !== JSON.stringify(before.tables[i])) ?? tables[0];
  const old = new Set(before.tables.find(({ name }) => name === table.name)?.rows.map((row) => JSON.stringify(row)));
  return (
    <Panel title={table.name} caption={table.rows.length > 0 ? 'its latest rows' : 'is empty so far'}>
      <ResultTable
        className="scrolls rows"
        columns={table.columns}
        rows={table.rows}
        rowProps={(i) => ({ className: classes({ fresh: !old.has(JSON.stringify(table.rows[i])) }) })}
      />
    </Panel>
  );
}

export function Foot({ frame }: { readonly frame: EventsFrame }): ReactElement {
  return (
    <div className={classes('events-foot', { alone: frame.tables.length === 0 })}>
      <Findings frame={frame} />
      {frame.tables.length > 0 && <Rows frame={frame} />}
    </div>
  );
}

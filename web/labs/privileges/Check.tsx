/** A statement's whole check: a ladder for each object, the verdict, and what would help. */
import { type ReactElement, use, useState } from 'react';
import { Button } from '../../components/widgets/Button';
import { Panel } from '../../components/widgets/Panel';
import { SurroundingsContext } from '../../player/surroundings';
import type { PhaseView, PrivilegesFrame } from '../../workers/privileges';
import { Ladder } from './Ladder';
import { act } from './store';
import { bitsText, moveText, objectText } from './words';

const keyOf = ({ depth, object, as }: PhaseView): string => JSON.stringify([depth, object, as]);
const MARKS = { open: '…', granted: '✓', denied: '✕' } as const;

function Cause({ denial: { as, open, column, object, phase } }: { readonly denial: PhaseView }): ReactElement {
  if (phase === 'view') {
    return (
      <>
        <b>{objectText(object)}</b> cannot be read by anyone: its definer, or something that it selects, <b>is gone</b>.
      </>
    );
  }
  return (
    <>
      <b>{as}</b> lacks{' '}
      <b>{open.length === 0 ? 'the admin option of that role' : open.length > 6 ? 'any privilege' : bitsText(open)}</b>{' '}
      on{' '}
      <b>
        {column === undefined ? '' : `column ${column} of `}
        {objectText(object)}
      </b>
      .
    </>
  );
}

function Advice({
  frame: { advice, move },
  denial,
}: {
  readonly frame: PrivilegesFrame;
  readonly denial: PhaseView;
}): ReactElement {
  return (
    <section className="advice" aria-label="Why it was denied">
      <div>
        <p>
          <Cause denial={denial} />{' '}
          {!advice
            ? 'No privilege, role or new login that was tried changes that.'
            : advice.length === 0
              ? 'That has changed since: it now passes on a copy of this server.'
              : 'On a copy of this server, it passed after:'}
        </p>
        {advice?.map((step, i) => (
          <p key={i}>
            <span className="note">{step.connection}:</span> <code>{moveText(step)}</code>
          </p>
        ))}
      </div>
      {advice && move?.kind === 'sql' && (
        <Button primary onClick={() => act([...advice, { ...move, during: undefined }])}>
          Do it and retry
        </Button>
      )}
    </section>
  );
}

export function Check({ frame }: { readonly frame: PrivilegesFrame }): ReactElement {
  const { check } = frame;
  const { guide } = use(SurroundingsContext);
  const phases = check?.phases ?? [];
  const latest = phases.at(-1);
  const [chosen, choose] = useState<{ readonly key: string; readonly frame: PrivilegesFrame } | null>(null);
  const shown = chosen?.frame === frame ? chosen.key : latest && keyOf(latest);
  const objects = new Map(phases.map((phase) => [keyOf(phase), phase]));
  const denial = phases.findLast(({ outcome }) => outcome === 'denied');
  return (
    <Panel
      className="check-panel"
      title="The check"
      caption={
        check && (
          <code>
            <b>{check.move.connection}&gt;</b> {moveText(check.move).slice(0, 400)}
          </code>
        )
      }
    >
      <div className="row objects">
        {[...objects].map(([key, { object, depth, as, outcome, phase }]) => (
          <Button key={key} small aria-pressed={key === shown} onClick={() => choose({ key, frame })}>
            {depth > 0 && '↳ '}
            {objectText(object)} <span className="soft">as {as}</span>{' '}
            {MARKS[phase === 'view' && outcome === 'open' ? 'granted' : outcome]}
          </Button>
        ))}
        {check?.isOver && !latest && (
          <p className="note">
            {frame.answered?.answer.error ? 'It failed before any check.' : 'This wants no privilege on any table.'}
          </p>
        )}
      </div>
      <Ladder
        key={shown}
        phases={phases.filter((phase) => keyOf(phase) === shown)}
        isGoing={latest !== undefined && shown === keyOf(latest)}
      />
      {/* In a lesson, finding the cause and the cure is the learner’s part. */}
      {denial && frame.advice !== undefined && !guide && <Advice frame={frame} denial={denial} />}
    </Panel>
  );
}

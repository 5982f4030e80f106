/** One object's check. The wanted bits fall down the left lane, and each is drawn aside by the grant that supplies it. */
import classes from 'clsx';
import type { ReactElement } from 'react';
import { useTravel } from '../../components/hooks/useTravel';
import { Term } from '../../components/widgets/Term';
import type { PhaseView } from '../../workers/privileges';
import { pointingAt, usePrivileges } from './store';
import { bitsText, knockedOut } from './words';

const LEVELS = ['start', 'internal', 'global', 'database', 'table', 'column'];
const SOURCES = ['user', 'role', 'public'] as const;
const CHIPS_MAX = 6;

interface BitsProps {
  readonly bits: readonly string[];
  readonly look: 'open' | 'supplied' | 'missing';
  /** Whether these are the chips that move from step to step. */
  readonly travel: boolean;
}

function Bits({ bits, look, travel }: BitsProps): ReactElement {
  const mark = { open: '', supplied: '✓ ', missing: '✕ ' }[look];
  const names = bits.length > CHIPS_MAX ? [`any of ${bits.length}`] : bits;
  return (
    <>
      {names.map((bit) => (
        <span key={bit} className={`bit ${look}`} data-travels={travel ? bit : undefined}>
          {mark}
          {bit}
        </span>
      ))}
    </>
  );
}

function Rung({ phase, isLatest }: { readonly phase: PhaseView; readonly isLatest: boolean }): ReactElement {
  const lit = usePrivileges((state) => state.litGrantee);
  const { open, outcome, supplies, rows, record } = phase;
  const gained = knockedOut(phase);
  const cell = (source: (typeof SOURCES)[number]): ReactElement => {
    const supply = supplies.find((each) => each.source === source);
    const own = gained.filter((bit) => supplies.find(({ bits }) => bits.includes(bit))?.source === source);
    const others = supply?.bits.filter((bit) => !own.includes(bit)) ?? [];
    return (
      <div
        key={source}
        className={classes({ lit: lit === supply?.grantee })}
        {...(supply && pointingAt(supply.grantee))}
      >
        <Bits bits={own} look="supplied" travel={isLatest} />
        {own.length === 0 && (
          <span className="note" title={others.join(', ')}>
            {others.length > 0 ? `has ${bitsText(others)}` : '–'}
          </span>
        )}
      </div>
    );
  };
  const remarks: Partial<Record<PhaseView['phase'], string>> = {
    start: `the statement needs ${bitsText(open)}`,
    internal: record.internal === null ? 'not an internal schema' : `the rule of ${record.internal}`,
    refresh: `the record was stale, and is read again at version ${record.version}`,
    view: `down through a view, as its ${phase.security?.toLowerCase()}`,
  };
  const remark = remarks[phase.phase];
  return (
    <li className={classes('rung', phase.phase, { latest: isLatest })}>
      <b>{phase.column === undefined ? phase.phase : <code title={phase.column}>{phase.column}</code>}</b>
      <div className="lane">
        {isLatest || outcome === 'denied' ? (
          <Bits bits={open} look={outcome === 'denied' ? 'missing' : 'open'} travel={isLatest} />
        ) : (
          open.length > 0 && <span className="soft">↓</span>
        )}
      </div>
      {remark === undefined ? (
        SOURCES.map(cell)
      ) : (
        <div className="across note">
          {phase.phase === 'internal' && <Bits bits={gained} look="supplied" travel={isLatest} />} {remark}
        </div>
      )}
      {rows.some(
        ({ matched, bits }) => !matched || (phase.phase !== 'column' && bits.some((bit) => gained.includes(bit))),
      ) && (
        <div className="matching-rows note">
          {rows.map(({ grantee, on, bits, matched }) => (
            <span key={`${grantee} ${on}`}>
              <b>
                {supplies.some((each) => each.fromSnapshot && each.grantee === grantee)
                  ? 'snapshot of'
                  : matched
                    ? 'row'
                    : 'hidden'}
              </b>{' '}
              <code className={classes({ struck: !matched })}>
                {grantee} on {on}: {bitsText(bits)}
              </code>
            </span>
          ))}
        </div>
      )}
    </li>
  );
}

export function Ladder({
  phases,
  isGoing,
}: {
  readonly phases: readonly PhaseView[];
  readonly isGoing: boolean;
}): ReactElement {
  const reached = Math.max(-1, ...phases.map(({ phase }) => LEVELS.indexOf(phase)));
  const role = phases.flatMap(({ supplies }) => supplies).find(({ source }) => source === 'role')?.grantee;
  return (
    <div ref={useTravel()} className="check-levels">
      <div className="rung heading note">
        <span>level</span>
        <span>still wanted</span>
        <span>the user</span>
        <span>{role ? `role ${role}` : 'its active role'}</span>
        <span>
          <Term of="PUBLIC" />
        </span>
      </div>
      <ol>
        {phases.map((phase, i) => (
          <Rung key={i} phase={phase} isLatest={isGoing && i === phases.length - 1} />
        ))}
        {LEVELS.slice(reached + 1).map((level) => (
          <li key={level} className="rung unreached">
            <span>{level}</span>
            <div className="lane" />
          </li>
        ))}
      </ol>
    </div>
  );
}

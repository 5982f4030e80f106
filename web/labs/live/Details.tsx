import type { ReactElement } from 'react';
import { Fact, Facts } from '../../components/widgets/Facts';
import { Section } from '../../components/widgets/Panel';
import { Term } from '../../components/widgets/Term';
import { grouped, percent } from '../../components/wording';
import type { LiveFrame } from '../../workers/live';
import { cityOf, clockText, HOUR, offsetAt, offsetText, shortDate, wallOf } from '../events/time';
import { CLOCK_RATE } from './store';
import { nameOf } from './words';

const LINES_SHOWN = 4;
const STRIP = { back: 2 * HOUR, ahead: HOUR } as const;

const inLab = (hash: string, title: string): ReactElement => (
  <a className="link" href={hash} title="Open its own lab">
    {title}
  </a>
);

function Scheduler({ frame: { clock, zone, firings } }: { readonly frame: LiveFrame }): ReactElement | null {
  if (!zone) return null;
  const x = (instant: number): string => `${(100 * (instant - clock + STRIP.back)) / (STRIP.back + STRIP.ahead)}%`;
  const names = [...new Set(firings.map(({ event }) => event))].sort();
  const wall = wallOf(zone, clock);
  const last = firings.at(-1);
  return (
    <Section
      title={
        <>
          {inLab('#/events', 'Scheduler')}{' '}
          <span className="note">
            {cityOf(zone.name)}, {CLOCK_RATE}× as fast
          </span>
        </>
      }
    >
      <svg className="clock-strip" role="img" aria-label="The runs of the last two hours">
        {zone.changes.map(({ instant, before, after }) => (
          <svg key={instant} x={x(instant)} overflow="visible" aria-hidden="true">
            <path className="clock-change" d="M0,14v32" />
            <text className="clock-label" x={12} y={8}>
              {clockText(instant + before)} → {clockText(instant + after)}
            </text>
          </svg>
        ))}
        <line x1={x(clock)} x2={x(clock)} y1={14} y2={46} />
        {firings.map(({ event, at }) => (
          <circle
            key={`${event} ${at}`}
            className={`hue-${1 + (names.indexOf(event) % 5)}`}
            cx={x(at)}
            cy={23 + 14 * (names.indexOf(event) % 2)}
            r={4}
          />
        ))}
      </svg>
      <Facts>
        <Fact name={shortDate(wall)} value={`${clockText(wall - (wall % 60))} ${offsetText(offsetAt(zone, clock))}`} />
        <Fact
          name="last run"
          value={
            last
              ? `${clockText(wallOf(zone, last.at) - (last.at % 60))} ${offsetText(offsetAt(zone, last.at))}`
              : 'none yet'
          }
        />
      </Facts>
    </Section>
  );
}

/** A fixed number of lines, so that nothing below jumps from sample to sample. */
function Lines({
  lines,
  empty,
}: {
  readonly lines: readonly (readonly [string, string])[];
  readonly empty: string;
}): ReactElement {
  const shown = lines.length > LINES_SHOWN ? LINES_SHOWN - 1 : LINES_SHOWN;
  return (
    <ul className="live-lines">
      {lines.length === 0 && <li className="soft">{empty}</li>}
      {lines.slice(0, shown).map(([name, value], i) => (
        <li key={i} title={`${name}: ${value}`}>
          <b>{name}</b> {value}
        </li>
      ))}
      {lines.length > shown && <li className="soft">and {lines.length - shown} more</li>}
    </ul>
  );
}

export function Details({ frame }: { readonly frame: LiveFrame }): ReactElement {
  const { cells, latches, totals, log, window } = frame;
  const when = window.cursor < window.to && <span className="note">at the end</span>;
  return (
    <>
      <Scheduler frame={frame} />
      <Section
        title={
          <>
            {inLab('#/latches', 'Wait array')} {when}
          </>
        }
      >
        <Lines
          empty="No cell is in use."
          lines={cells.map(({ index, thread, request, latch }) => [
            `${index} · ${nameOf(thread, frame)}`,
            `wants ${request === 'mutex' ? '' : `${request} on `}${latch}`,
          ])}
        />
      </Section>
      <Section
        title={
          <>
            {inLab('#/rwlocks', 'RW-latches')} {when}
          </>
        }
      >
        <Lines
          empty="None is held."
          lines={latches.map(({ name, readers, writer, hasWaiters }) => [
            name,
            [
              readers > 0 && `${readers} S`,
              writer && `${writer.mode} ${nameOf(writer.thread, frame)}`,
              hasWaiters && 'waiters',
            ]
              .filter(Boolean)
              .join(', ') || 'free',
          ])}
        />
      </Section>
      <Section title="So far">
        <Facts>
          <Fact name="statements" value={grouped(totals.statements)} />
          <Fact name="splits, merges" value={`${grouped(totals.splits)}, ${grouped(totals.merges)}`} />
          <Fact
            name={
              <>
                <Term of="row lock" /> retries
              </>
            }
            value={grouped(totals.retries)}
          />
          <Fact name="left to purge" value={grouped(totals.backlog)} />
          <Fact
            name={<Term of="redo log" />}
            value={`${percent((log.lsn - log.checkpointLsn) / log.capacityBytes)} full`}
          />
          <Fact name={<Term of="checkpoint">checkpoints</Term>} value={grouped(log.checkpoints)} />
        </Facts>
      </Section>
    </>
  );
}

/** The server's clock, and its events' latest runs. */

import type { ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import ui from '../../../components/styles/ui.module.css';
import { Fact, Facts, Section } from '../../../components/widgets/Section';
import { CLOCK_RATE } from '../state';
import type { LiveFrame } from '../worker';
import styles from './details.module.css';

const HOUR = 3600;
const STRIP = { back: 2 * HOUR, ahead: HOUR } as const;
const DATE = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short', timeZone: 'UTC' });

const minuteText = (wall: number): string => new Date(wall * 1000).toISOString().slice(11, 16);
const timeText = ({ at, offset }: LiveFrame['clock']['now']): string =>
  `${minuteText(at + offset)} UTC${offset < 0 ? '−' : '+'}${Math.abs(offset) / HOUR}`;

export function Scheduler({ clock: { zone, now, changes, firings } }: Pick<LiveFrame, 'clock'>): ReactElement {
  const x = (instant: number): string => `${(100 * (instant - now.at + STRIP.back)) / (STRIP.back + STRIP.ahead)}%`;
  const names = [...new Set(firings.map(({ event }) => event))].sort();
  const last = firings.at(-1);
  const title = (
    <>
      <a className={ui.link} href="#/events" title="Open its own lab">
        Scheduler
      </a>{' '}
      <span className={ui.note}>
        {zone.replace(/.*\//, '').replaceAll('_', ' ')}, {CLOCK_RATE}× as fast
      </span>
    </>
  );
  return (
    <Section title={title}>
      <svg className={styles.strip} role="img" aria-label="The runs of the last two hours">
        {changes.map(({ instant, before, after }) => (
          <svg key={instant} x={x(instant)} overflow="visible" aria-hidden="true">
            <path d="M0,16v30" />
            <text x={12} y={9}>
              {minuteText(instant + before)} → {minuteText(instant + after)}
            </text>
          </svg>
        ))}
        <line x1={x(now.at)} x2={x(now.at)} y1={16} y2={46} />
        {firings.map(({ event, at }) => (
          <circle
            key={`${event} ${at}`}
            style={hue(1 + names.indexOf(event))}
            cx={x(at)}
            cy={24 + 14 * (names.indexOf(event) % 2)}
            r={4}
          />
        ))}
      </svg>
      <Facts>
        <Fact name={DATE.format((now.at + now.offset) * 1000)} value={timeText(now)} />
        <Fact name="last run" value={last ? timeText(last) : 'none yet'} />
      </Facts>
    </Section>
  );
}

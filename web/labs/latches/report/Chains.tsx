/** The wait-for graph of a report. A thread waits for one latch, so it is a forest, apart from any cycle. */
import classes from 'clsx';
import type { ReactElement } from 'react';
import type { SemaphoreReport } from '../../../workers/files';

type Wait = SemaphoreReport['waits'][number];

const WAITERS_SHOWN_MAX = 12;
const DEPTH_MAX = 12;
const ROOTS_SHOWN_MAX = 50;

export function latchName({ latches }: SemaphoreReport, address: string): string {
  return latches.find((latch) => latch.address === address)?.name ?? address;
}

function grouped(waits: readonly Wait[], keyOf: (wait: Wait) => string): Map<string, Wait[]> {
  const groups = new Map<string, Wait[]>();
  for (const wait of waits)
    groups
      .set(keyOf(wait), groups.get(keyOf(wait)) ?? [])
      .get(keyOf(wait))
      ?.push(wait);
  return groups;
}

export function Chains({ report }: { readonly report: SemaphoreReport }): ReactElement {
  const { waits, cycle } = report;
  const byHolder = grouped(waits, ({ heldBy, latch }) => heldBy ?? `? ${latch}`);
  const waiting = new Set(waits.map(({ thread }) => thread));
  const isOwnHolder = (holder: string): boolean =>
    byHolder.get(holder)?.some(({ thread }) => thread === holder) ?? false;
  const weight = (holder: string): number =>
    report.roots.findIndex(({ thread, latch }) => (thread ?? `? ${latch}`) === holder) >>> 0;
  const roots = [...byHolder.keys()]
    .filter((holder) => holder === cycle?.[0] || !waiting.has(holder) || isOwnHolder(holder))
    .sort((a, b) => weight(a) - weight(b));

  function held(holder: string, above: readonly string[]): ReactElement | null {
    const behind = byHolder.get(holder);
    if (!behind || above.includes(holder)) return null;
    if (above.length >= DEPTH_MAX) return <span className="note">and so on</span>;
    return (
      <ul className="chain">
        {[...grouped(behind, ({ latch }) => latch)].map(([latch, waiters]) => (
          <li key={latch}>
            <span className="chain-latch" title={latch}>
              {latchName(report, latch)}
            </span>
            <ul className="chain">
              {waiters
                .toSorted((a, b) => Number(byHolder.has(b.thread)) - Number(byHolder.has(a.thread)))
                .slice(0, WAITERS_SHOWN_MAX)
                .map(({ thread, wants, seconds }) => (
                  <li key={thread}>
                    <span className={classes('chain-thread', { 'on-cycle': cycle?.includes(thread) })}>
                      <code>{thread}</code>{' '}
                      <small>
                        {wants}, {seconds} s
                        {thread === holder ? ', itself' : above.includes(thread) && ', and round again'}
                      </small>
                    </span>
                    {held(thread, [...above, holder])}
                  </li>
                ))}
              {waiters.length > WAITERS_SHOWN_MAX && (
                <li className="note">and {waiters.length - WAITERS_SHOWN_MAX} more</li>
              )}
            </ul>
          </li>
        ))}
      </ul>
    );
  }
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a box that scrolls must be reachable by keyboard
    <ul className="chains" tabIndex={0}>
      {roots.slice(0, ROOTS_SHOWN_MAX).map((holder) => (
        <li key={holder}>
          <span className={classes('chain-thread', 'chain-root', { untold: holder.startsWith('? ') })}>
            {holder.startsWith('? ') ? (
              byHolder.get(holder)?.[0].readers ? (
                'its readers'
              ) : (
                'holder not told'
              )
            ) : (
              <code>{holder}</code>
            )}
            <small>{cycle?.includes(holder) ? 'on a cycle' : 'root'}</small>
          </span>
          {held(holder, [])}
        </li>
      ))}
    </ul>
  );
}

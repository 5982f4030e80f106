/** `latchwork waits`: who blocks whom in pasted semaphore diagnostics. */
import { readReport, type SemaphoreReport } from '../files/reports/read-report';
import { displayName, readText, UnusableInput } from './input';
import { boxedTable, counted } from './output';

function reportText({ waits, latches, roots, verdict }: SemaphoreReport): string {
  const waitRows = waits.map(({ thread, file, line, seconds, wants, latch, heldBy, readers }) => {
    const unnamed = readers ? counted(readers, 'unnamed reader') : 'unknown';
    return [thread, `${file}:${line}`, String(seconds), wants, latch, heldBy ?? unnamed];
  });
  const rootRows = roots.map(({ thread, latch, blocks }) => [thread ?? 'unknown', latch, String(blocks)]);
  const latchLines = latches.map(({ address, name, guards, createdAt }) => {
    const facts = [name ?? 'not a well-known latch', createdAt && `created in ${createdAt}`].filter(Boolean);
    return `${address}: ${facts.join(', ')}. ${guards ?? ''}`.trimEnd();
  });
  const parts = [
    boxedTable(['Thread', 'Waits at', 'Seconds', 'Wants', 'Latch', 'Held by'], waitRows),
    ...(roots.length > 0 ? [boxedTable(['Root', 'Holds', 'Threads behind it'], rootRows)] : []),
    latchLines.join('\n'),
    verdict,
  ];
  // Names come from the user's text, and must not move the terminal's cursor.
  return parts.join('\n\n').replace(/(?!\n)\p{Cc}/gu, '\ufffd');
}

/** A circle of waits is the only finding: other waits may be a moment's contention. */
export function waitsCommand(file: string, { json }: { json?: boolean }): number {
  const report = readReport(readText(file));
  if ('problem' in report) throw new UnusableInput(`${displayName(file)}: ${report.problem}`);
  if (json) console.log(JSON.stringify({ waits: report.waits.map(({ readers: _, ...wait }) => wait) }));
  else console.log(reportText(report));
  return report.cycle ? 1 : 0;
}

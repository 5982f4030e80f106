import type { Result } from './figure';

const rounded = (value: number): string =>
  Number(value.toPrecision(3)).toLocaleString('en', { maximumFractionDigits: 4 });

function ratioText(speedup: number, unit: string): string {
  if (unit.endsWith('/s')) return `${rounded(speedup)}× the rate`;
  return speedup >= 1 ? `${rounded(speedup)}× faster` : `${rounded(1 / speedup)}× the time`;
}

export function reportOf({ work, unit, median, peer, peerMedian, speedup, target, met, note }: Result): string {
  const wanted = 'max' in target ? `at most ${rounded(target.max)} ${unit}` : ratioText(target.speedupMin, unit);
  const parts = [
    `${rounded(median)} ${unit}`,
    peer &&
      ('missing' in peer
        ? `${peer.name} skipped: ${peer.missing}`
        : `${peer.name} ${rounded(peerMedian ?? 0)} ${unit}`),
    speedup !== null && ratioText(speedup, unit),
    `target ${wanted}`,
  ];
  const verdict = met === null ? 'skipped' : met ? 'met' : 'MISSED';
  return [`${verdict.padEnd(8)}${work}`, parts.filter(Boolean).join(' | '), ...(note ? [note] : [])].join('\n        ');
}

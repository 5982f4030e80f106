/** Verifying a 1 GiB tablespace that the system has in its cache, from the start of the process to its end. */
import { availableParallelism } from 'node:os';
import { isInstalled, latchwork, run, weighLatchwork } from './command';
import type { Figure } from './figure';
import { makeLargeTablespace } from './large-tablespace';

const SAMPLES = 5;
const PEER = 'innochecksum';

export default function* verify(): Iterable<Figure> {
  const path = makeLargeTablespace();
  const hasPeer = isInstalled(PEER);
  const peaks = Array.from({ length: 3 }, () => weighLatchwork('inspect', path).megabytes);
  const [own, peer]: number[][] = [[], []];
  for (let i = 0; i < SAMPLES; i++) {
    own.push(latchwork('inspect', path).milliseconds);
    if (hasPeer) peer.push(run(PEER, [path]).milliseconds);
  }
  yield {
    work: 'Verify a 1 GiB tablespace',
    unit: 'ms',
    samples: own,
    peer: hasPeer ? { name: PEER, samples: peer } : { name: PEER, missing: 'install mariadb-server' },
    target: { speedupMin: 1 / 3 },
    note: `Latchwork also validates 9 million records, and has ${availableParallelism()} processors to use; ${PEER} uses one.`,
  };
  yield { work: 'Peak memory of that', unit: 'MB', samples: peaks, target: { max: 256 } };
}

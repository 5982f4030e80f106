import type { ReactElement } from 'react';
import { Button } from '../../../components/widgets/Button';
import { Section } from '../../../components/widgets/Panel';
import { Term } from '../../../components/widgets/Term';
import { counted, percent } from '../../../components/wording';
import type { SearchResult } from '../../../workers/latches';
import { useStageLab } from '../stage-lab';

function Outcome({ result: { verdict, states, schedule, bytesMax } }: { readonly result: SearchResult }): ReactElement {
  const searched = counted(states, 'state');
  if (verdict === 'ok')
    return <p className="verdict good">No order of steps breaks it at this size. All {searched} were searched.</p>;
  if (verdict === 'unknown') {
    return (
      <p className="verdict">
        <b>Unknown.</b> The search filled its {bytesMax / 2 ** 20} MiB after {searched}, with nothing wrong so far. Try
        fewer threads or rounds.
      </p>
    );
  }
  return (
    <p className="verdict bad">
      Found after {searched}: {verdict.replace('wakeup', 'wake‑up').replaceAll('-', ' ')}. The shortest schedule,{' '}
      {counted(schedule.length, 'step')}, is in the player.
    </p>
  );
}

export function Explorer(): ReactElement {
  const lab = useStageLab();
  const search = lab.use((state) => state.search);
  const isRunning = search !== null && 'progress' in search;
  return (
    <Section title="Explorer">
      <Button onClick={isRunning ? lab.cancelSearch : lab.explore}>
        {isRunning ? 'Cancel the search' : 'Try every interleaving'}
      </Button>
      <div role="status" aria-label="Search" aria-busy={isRunning}>
        {!search && (
          <p className="note">
            Proves that no <Term of="interleaving" /> breaks the protocol, or finds the shortest that does.
          </p>
        )}
        {isRunning && (
          <p className="note">
            <progress aria-label="Memory used by the search" value={search.progress?.memoryShare ?? 0} />
            {counted(search.progress?.states ?? 0, 'state')}, {counted(search.progress?.depth ?? 0, 'step')} deep,{' '}
            {percent(search.progress?.memoryShare ?? 0)} of its memory
          </p>
        )}
        {search && 'result' in search && <Outcome result={search.result} />}
      </div>
    </Section>
  );
}

import { type ReactElement, useEffect, useMemo, useState } from 'react';
import type { LabName } from '../labs/keepers';
import { LABS } from '../labs/views';
import { sceneHash } from '../player/stored/addresses';
import { SurroundingsContext } from '../player/surroundings';
import { enterLab } from './enter-lab';

interface LabPageProps {
  readonly lab: LabName;
  readonly packed: string | null;
  readonly isEmbedded: boolean;
}

export function LabPage({ lab, packed, isEmbedded }: LabPageProps): ReactElement {
  const [canShow, setCanShow] = useState(false);
  const [entered, setEntered] = useState<{ readonly packed: string | null } | null>(null);
  useEffect(
    () => enterLab({ lab, packed, isEmbedded, onGiven: () => setCanShow(true), onOpen: () => setEntered({ packed }) }),
    [lab, packed, isEmbedded],
  );
  const surroundings = useMemo(() => {
    const tools = isEmbedded && (
      <a className="link" href={packed ? sceneHash(lab, packed) : `#/${lab}`} target="_blank" rel="noopener">
        Open in Latchwork
      </a>
    );
    return { tools, isBare: isEmbedded, isOpening: entered?.packed !== packed };
  }, [lab, packed, isEmbedded, entered]);
  const { title, View } = LABS[lab];
  return (
    <SurroundingsContext value={surroundings}>
      <title>{`${title} · Latchwork`}</title>
      {canShow ? <View /> : <main className="notice" aria-busy="true" />}
    </SurroundingsContext>
  );
}

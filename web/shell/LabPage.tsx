import { type ReactElement, Suspense, useEffect, useMemo, useState } from 'react';
import ui from '../components/styles/ui.module.css';
import { LABS, viewOf } from '../labs/registry';
import { SurroundingsContext } from '../player/surroundings';
import { type Entrance, enterLab } from './enter-lab';

export function LabPage({ lab, preset, packed, isEmbedded }: Entrance): ReactElement {
  const entrance = useMemo(() => ({ lab, preset, packed, isEmbedded }), [lab, preset, packed, isEmbedded]);
  const [entered, setEntered] = useState<Entrance | null>(null);
  useEffect(() => enterLab(entrance, () => setEntered(entrance)), [entrance]);
  const surroundings = useMemo(() => {
    const tools = entrance.isEmbedded && (
      <a className={ui.link} href={window.location.hash.replace(/[?&]embed/, '')} target="_blank" rel="noopener">
        Open in Latchwork
      </a>
    );
    return { tools, isBare: entrance.isEmbedded, isOpening: entered !== entrance };
  }, [entrance, entered]);
  const View = viewOf(lab);
  return (
    <SurroundingsContext value={surroundings}>
      <title>{`${LABS[lab].title} · Latchwork`}</title>
      <Suspense fallback={<main className={ui.notice} aria-busy="true" />}>
        <View />
      </Suspense>
    </SurroundingsContext>
  );
}

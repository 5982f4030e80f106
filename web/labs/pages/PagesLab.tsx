import { Fragment, lazy, type ReactElement, Suspense, useEffect } from 'react';
import { Button } from '../../components/widgets/Button';
import { Later } from '../../components/widgets/Later';
import { LabFrame } from '../kit/LabFrame';
import { useFileDrop, useOffers } from '../../player/offered-file';
import { BytesPanel } from './bytes/BytesPanel';
import { defineFile, openFile, openFold, runScript, start } from './commands';
import { Controls } from './controls/Controls';
import { Details } from './details/Details';
import { narrate } from './narration';
import { KeyOrderPanel } from './order/KeyOrderPanel';
import './pages.css';
import { player, usePages } from './store';
import { TreePanel } from './tree/TreePanel';

const FileMap = lazy(async () => ({ default: (await import('./file/views')).FileMap }));
const PageRows = lazy(async () => ({ default: (await import('./file/views')).PageRows }));

export default function PagesLab(): ReactElement {
  const frame = usePages((state) => state.preview?.frame ?? state.frame);
  const shown = usePages((state) => state.preview?.name ?? state.shown);
  const isPreview = usePages((state) => state.preview !== null);
  const isChosen = usePages((state) => state.choice !== null);
  const busy = usePages(({ commands, frame, problem }) => commands > 0 || (!frame && !problem));
  const isPlaying = player.use((state) => state.playing);
  useEffect(start, []);
  useOffers('tablespace', ({ file, page }) => openFile(file, page));
  useOffers('definition', ({ file, text }) => defineFile(file.name, text));
  useOffers('script', ({ file, text }) => runScript(file.name, text));
  const summary = usePages((state) => (state.preview ? undefined : state.open?.summary));
  useEffect(() => {
    useFileDrop.setState({ wantsDefinition: isPreview || summary !== undefined });
    return () => useFileDrop.setState({ wantsDefinition: false });
  }, [summary, isPreview]);

  const event = isChosen ? undefined : frame?.step?.event;
  return (
    <LabFrame
      name="Pages lab"
      player={player}
      busy={busy}
      controls={<Controls />}
      details={frame?.focus && <Details frame={frame} focus={frame.focus} />}
      sentence={frame ? narrate(frame, isChosen) : ['Starting the engine…']}
      stepAction={event?.kind === 'rows-folded' && <Button onClick={() => openFold(event.fold)}>Open this step</Button>}
    >
      {frame?.focus && (
        // A new scene is a new picture: nothing should travel there from the old one.
        <Fragment key={shown}>
          <Suspense>{summary && <FileMap summary={summary} current={frame.focus.page.id.number} />}</Suspense>
          {!isPreview && <TreePanel frame={frame} focus={frame.focus} />}
          <KeyOrderPanel frame={frame} focus={frame.focus} />
          <Suspense>{summary && <PageRows page={frame.focus.page.id.number} />}</Suspense>
          <Later frames={2} lags={isPlaying}>
            <BytesPanel frame={frame} focus={frame.focus} />
          </Later>
        </Fragment>
      )}
      {frame && !frame.focus && (
        <p className="no-table soft">
          There is no table to draw. Try <code>CREATE TABLE t (id INT PRIMARY KEY, v VARCHAR(500));</code>
        </p>
      )}
    </LabFrame>
  );
}

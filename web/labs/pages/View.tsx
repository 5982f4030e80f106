import { type ReactElement, type ReactNode, useEffect, useMemo } from 'react';
import ui from '../../components/styles/ui.module.css';
import { Button } from '../../components/widgets/Button';
import { counted, kibibytes } from '../../components/wording';
import { useFileDrop, useOffers } from '../../player/offered-file';
import { LabFrame } from '../kit/LabFrame';
import { changeSettings, defineFile, openFile, openFold, runScript } from './actions';
import { Details } from './details/Details';
import { Controls } from './dock/Controls';
import { lab } from './lab';
import { useVerifying } from './open-file';
import { type Shown, Stage } from './picture/Stage';
import { type MoveState, movesAt, noteAt } from './progress';
import type { OpenFile } from './view';

function aboutFile({ file, summary }: OpenFile): ReactNode {
  const { pageCount, pageSize, findings, findingsOmitted, definition } = summary;
  const found = findings.length + findingsOmitted;
  return (
    <>
      <b>{file.name}</b> has {counted(pageCount, 'page')} of {kibibytes(pageSize)}, and never leaves your browser.{' '}
      {found === 0 ? 'No damage was found.' : `Details lists ${counted(found, 'finding')} of damage.`} In the tree, a
      click opens a page.
      {!definition && ' Keys are raw bytes until you give the table’s definition.'}
    </>
  );
}

function About({ moves }: { readonly moves: readonly MoveState[] }): ReactNode {
  const { preset, scene, step, view } = lab.use();
  const verifying = useVerifying((state) => state.preview !== null);
  if (verifying)
    return 'The file is still being verified. Here is one of its first pages; the tree, the map and any damage follow.';
  if (view.open) return aboutFile(view.open);
  if (
    preset &&
    scene?.setup.kind === 'engine' &&
    JSON.stringify(scene.setup.settings) !== JSON.stringify(preset.settings)
  )
    return (
      <>
        This scene was written for other sizes.{' '}
        <button type="button" className={ui.link} onClick={() => changeSettings(preset.settings)}>
          Restore them
        </button>
      </>
    );
  const note = step ? noteAt(moves, step.timeline, step.position) : '';
  return (
    note ?? (
      <>
        Carry on with the buttons or the SQL below, and scroll or pinch to zoom.{' '}
        {preset && (
          <button type="button" className={ui.link} onClick={() => lab.adapter.choose(preset.id)}>
            Start this scene again
          </button>
        )}
      </>
    )
  );
}

/** @public The registry loads this by its path, which knip cannot follow. */
export default function View(): ReactElement {
  const { preset, step, view } = lab.use();
  const pictured = lab.useStep();
  const preview = useVerifying((state) => state.preview);
  useOffers('tablespace', ({ file, page }) => openFile(file, page));
  useOffers('definition', ({ file, text }) => defineFile(file.name, text));
  useOffers('script', ({ file, text }) => runScript(file.name, text));
  const wantsDefinition = view.open !== null || preview !== null;
  useEffect(() => {
    useFileDrop.setState({ wantsDefinition });
    return () => useFileDrop.setState({ wantsDefinition: false });
  }, [wantsDefinition]);

  const shown = useMemo(
    (): Shown | null =>
      preview
        ? { opening: -1, from: 0, position: 0, before: preview, after: preview, timeline: { actions: [] } }
        : pictured,
    [preview, pictured],
  );
  const frame = preview ?? step?.after;
  const moves = preset && step ? movesAt(preset.moves, step.scene, step.timeline, step.position) : [];
  const event = view.choice ? undefined : frame?.step?.event;
  return (
    <LabFrame
      name="Pages lab"
      lab={lab}
      about={<About moves={moves} />}
      dock={<Controls moves={moves} />}
      details={frame && <Details frame={frame} isPreview={preview !== null} />}
      stepAction={event?.kind === 'rows-folded' && <Button onClick={() => openFold(event.fold)}>Open this step</Button>}
    >
      {shown?.after.focus && <Stage step={shown} />}
      {shown && !shown.after.focus && (
        <p className={ui.notice}>There is no table to draw. Try CREATE TABLE t (id INT PRIMARY KEY, v VARCHAR(500));</p>
      )}
    </LabFrame>
  );
}

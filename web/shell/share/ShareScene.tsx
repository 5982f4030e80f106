/** The scene on screen as a link, an embed or a file, with an account of what those hold. */
import { type ReactElement, useEffect, useState } from 'react';
import { download, fileNameOf } from '../../components/download';
import { Button } from '../../components/widgets/Button';
import { Dialog } from '../../components/widgets/Dialog';
import { ShareFields } from '../../components/widgets/ShareFields';
import { counted } from '../../components/wording';
import { keeperOf, type LabName } from '../../labs/keepers';
import { LABS } from '../../labs/views';
import type { Captured } from '../../player/keeper';
import { embedHash, sceneHash, urlOf } from '../../player/stored/addresses';
import { pack } from '../../player/stored/link';
import { sceneWithoutPasswords } from '../../player/stored/passwords';
import { writeScene } from '../../player/stored/scene-file';
import { useMode } from '../../player/surroundings';
import './share.css';

const CHARACTERS_SHOWN_MAX = 50_000;

interface Shared extends Captured {
  readonly hash: string;
  readonly hadPasswords: boolean;
  readonly length: number;
}

async function share(lab: LabName): Promise<Shared | null> {
  const keeper = await keeperOf(lab);
  keeper.player().step(0);
  const captured = keeper.capture();
  if (!captured) return null;
  const scene = sceneWithoutPasswords(captured.scene);
  const text = writeScene(scene);
  const { length } = keeper.player().use.getState();
  return {
    ...captured,
    scene,
    length,
    hadPasswords: text !== writeScene(captured.scene),
    hash: sceneHash(lab, await pack(text)),
  };
}

function Contents({ lab, shared }: { readonly lab: LabName; readonly shared: Shared }): ReactElement {
  const { scene, title, leftOut, hadPasswords, length } = shared;
  return (
    <section className="stack link-contents" aria-label="What it holds">
      <p>
        <b>It holds</b> the {LABS[lab].title} lab’s scene “{title}”
        {scene.actions.length > 0 &&
          ` with ${counted(scene.actions.length, 'action')}, any SQL that you typed among them`}
        {!leftOut && length > 0 && `, stopped at step ${scene.position} of ${length}`}. All of that is in the link
        itself, and nothing is uploaded.
      </p>
      <p>
        <b>It leaves out</b> opened files and passwords. {leftOut}{' '}
        {hadPasswords && 'The passwords in this scene have been replaced by stars.'}
      </p>
      <details className="minor">
        <summary>See exactly what it holds</summary>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
        <pre className="print printed" tabIndex={0}>
          {writeScene(scene, 1).slice(0, CHARACTERS_SHOWN_MAX)}
        </pre>
      </details>
    </section>
  );
}

export function ShareScene({
  lab,
  onClose,
}: {
  readonly lab: LabName;
  readonly onClose: () => void;
}): ReactElement | null {
  const [shared, setShared] = useState<Shared | null>();
  useEffect(() => void share(lab).then(setShared), [lab]);
  if (shared === undefined) return null;
  function write(): void {
    useMode.setState({ isWriting: true, isPresenting: false });
    onClose();
  }
  return (
    <Dialog title="Share this scene" onClose={onClose}>
      {shared ? (
        <>
          <Contents lab={lab} shared={shared} />
          <ShareFields title={shared.title} link={urlOf(shared.hash)} embedded={urlOf(embedHash(shared.hash))} />
          {shared.length === 0 && lab !== 'live' && (
            <p className="note">Nothing has happened in this scene yet, so an embed would have nothing to play.</p>
          )}
          <div className="row">
            <Button
              onClick={() =>
                download(`${fileNameOf(shared.title)}.scene.json`, 'application/json', writeScene(shared.scene, 2))
              }
            >
              Save as a file
            </Button>
            <Button onClick={write}>Make a lesson of it</Button>
          </div>
        </>
      ) : (
        <p>The lab has no scene to share yet. Opened files are never shared.</p>
      )}
    </Dialog>
  );
}

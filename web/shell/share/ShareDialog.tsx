/** The Share dialog: the scene on screen as a link, an embed or a file, with an account of what those hold. */
import classes from 'clsx';
import { type ReactElement, useEffect, useState } from 'react';
import { download, fileNameOf } from '../../components/download';
import ui from '../../components/styles/ui.module.css';
import { Button } from '../../components/widgets/Button';
import { Dialog } from '../../components/widgets/Dialog';
import { ShareFields } from '../../components/widgets/ShareFields';
import { counted } from '../../components/wording';
import { adapterOf, LABS, type LabName } from '../../labs/registry';
import { useRun } from '../../lessons/runner';
import { ShareLesson } from '../../lessons/ShareLesson';
import type { Captured } from '../../player/lab-adapter';
import { stepAt } from '../../player/player';
import { embedHash, pack, sceneHash, urlOf } from '../../player/stored/link';
import { sceneWithoutPasswords } from '../../player/stored/passwords';
import { writeScene } from '../../player/stored/scene-format';
import { useMode } from '../../player/surroundings';
import type { Route } from '../routes';
import styles from './share.module.css';

const CHARACTERS_SHOWN_MAX = 50_000;

interface Shared extends Captured {
  readonly hash: string;
  readonly hadPasswords: boolean;
  readonly step: number;
  readonly length: number;
}

async function share(lab: LabName): Promise<Shared | null> {
  const adapter = await adapterOf(lab);
  const captured = adapter.capture();
  if (!captured) return null;
  if (adapter.player().use.getState().playing) adapter.player().pause();
  const scene = sceneWithoutPasswords(captured.scene);
  const text = writeScene(scene);
  const playhead = adapter.player().use.getState();
  return {
    ...captured,
    scene,
    step: stepAt(playhead, playhead.position),
    length: stepAt(playhead, playhead.length),
    hadPasswords: text !== writeScene(captured.scene),
    hash: sceneHash(lab, await pack(text)),
  };
}

function Contents({ lab, shared }: { readonly lab: LabName; readonly shared: Shared }): ReactElement {
  const { scene, title, leftOut, hadPasswords, step, length } = shared;
  return (
    <section className={classes(ui.stack, styles.linkContents)} aria-label="What it holds">
      <p>
        <b>It holds</b> the {LABS[lab].title} lab’s scene “{title}”
        {scene.actions.length > 0 &&
          ` with ${counted(scene.actions.length, 'action')}, any SQL that you typed among them`}
        {!leftOut && length > 0 && `, stopped at step ${step} of ${length}`}. All of that is in the link itself, and
        nothing is uploaded.
      </p>
      <p>
        <b>It leaves out</b> opened files and passwords. {leftOut}{' '}
        {hadPasswords && 'The passwords in this scene have been replaced by stars.'}
      </p>
      <details className={ui.minor}>
        <summary>See exactly what it holds</summary>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
        <pre className={classes(ui.print, ui.printed)} tabIndex={0}>
          {writeScene(scene, 1).slice(0, CHARACTERS_SHOWN_MAX)}
        </pre>
      </details>
    </section>
  );
}

/** The scene on screen as a link, an embed or a file, with an account of what those hold. */
function ShareScene({ lab, onClose }: { readonly lab: LabName; readonly onClose: () => void }): ReactElement | null {
  const [shared, setShared] = useState<Shared | null>();
  const isEmpty = shared === null;
  useEffect(() => void share(lab).then(setShared), [lab]);
  // The dialog can be opened before the lab has its first scene.
  useEffect(() => {
    if (!isEmpty) return undefined;
    const retry = (): void => void share(lab).then((found) => found && setShared(found));
    const stop = adapterOf(lab).then((adapter) => adapter.subscribe(retry));
    retry();
    return () => void stop.then((unsubscribe) => unsubscribe());
  }, [lab, isEmpty]);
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
            <p className={ui.note}>Nothing has happened in this scene yet, so an embed would have nothing to play.</p>
          )}
          <div className={ui.row}>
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

export default function ShareDialog({
  route,
  onClose,
}: {
  readonly route: Route;
  readonly onClose: () => void;
}): ReactElement {
  const { run } = useRun();
  if (route.kind === 'lab') return <ShareScene lab={route.lab} onClose={onClose} />;
  if (run && route.kind === 'lessons')
    return <ShareLesson lesson={run.lesson} name={route.packed ? undefined : route.name} onClose={onClose} />;
  return (
    <Dialog title="Share the course" onClose={onClose}>
      <p>The link holds only the address, and none of your progress.</p>
      <ShareFields title="Lessons" link={urlOf('#/lessons')} embedded={urlOf(embedHash('#/lessons'))} />
    </Dialog>
  );
}

import type { ReactElement } from 'react';
import { Dialog } from '../../components/widgets/Dialog';
import { ShareFields } from '../../components/widgets/ShareFields';
import { useRun } from '../../lessons/runner';
import { ShareLesson } from '../../lessons/ShareLesson';
import { embedHash, urlOf } from '../../player/stored/addresses';
import type { Route } from '../routes';
import { ShareScene } from './ShareScene';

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

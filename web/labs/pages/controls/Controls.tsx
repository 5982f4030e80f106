import { lazy, type ReactElement, Suspense } from 'react';
import { useAnswered } from '../../../components/answered';
import { Button } from '../../../components/widgets/Button';
import { Problem } from '../../../components/widgets/Problem';
import { Working } from '../../../components/widgets/Working';
import { openSample, stop } from '../commands';
import { usePages } from '../store';
import { PagesConsole } from './PagesConsole';
import './controls.css';
import { RowButtons } from './RowButtons';
import { SceneCard } from './SceneCard';
import { Verifying } from './Verifying';

const FileCard = lazy(async () => ({ default: (await import('../file/views')).FileCard }));

const Folded = lazy(() => import('./Folded'));

export function Controls(): ReactElement {
  const open = usePages((state) => state.open);
  const problem = usePages((state) => state.problem);
  const isWorking = usePages((state) => state.commands > 0);
  const progress = usePages((state) => state.progress);
  const focus = usePages((state) => state.frame?.focus);
  const previewed = usePages((state) => state.preview?.name);
  const hasAnswered = useAnswered();
  if (previewed !== undefined) return <Verifying name={previewed} share={progress ?? 1} />;
  return (
    <>
      {isWorking && <Working onStop={stop} />}
      {progress !== null && isWorking && <progress aria-label="Pages verified" value={progress} />}
      <Problem text={problem} />
      {open ? (
        <Suspense>
          <FileCard open={open} />
        </Suspense>
      ) : (
        <>
          <SceneCard />
          <RowButtons index={focus?.index} />
          <PagesConsole />
        </>
      )}
      <Suspense>{hasAnswered && <Folded />}</Suspense>
      <div className="stack colophon">
        {!open && <Button onClick={openSample}>Try a real file</Button>}
        <p className="note">Pages, splits and SQL follow MariaDB 10.11.</p>
      </div>
    </>
  );
}

import { type ReactElement, useEffect, useState } from 'react';
import { Button } from '../../../components/Button';
import { Problem } from '../../../components/Problem';
import { openSample, stop } from '../commands';
import { usePages } from '../store';
import { PagesConsole } from './PagesConsole';
import './controls.css';
import { DamageForm } from './DamageForm';
import { FileCard } from './FileCard';
import { RowButtons } from './RowButtons';
import { SceneCard } from './SceneCard';
import { Settings } from './Settings';

const PATIENCE_MILLISECONDS = 700;

function Working(): ReactElement | null {
  const [isSlow, setSlow] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setSlow(true), PATIENCE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, []);
  return isSlow ? (
    <p className="working pinned row" role="status">
      The engine is working…
      <Button small className="push" onClick={stop}>
        Stop
      </Button>
    </p>
  ) : null;
}

export function Controls(): ReactElement {
  const open = usePages((state) => state.open);
  const problem = usePages((state) => state.problem);
  const isWorking = usePages((state) => state.commands > 0 && state.timeline !== null);
  const focus = usePages((state) => state.frame?.focus);
  return (
    <>
      {isWorking && <Working />}
      <Problem text={problem} />
      {open ? (
        <FileCard open={open} />
      ) : (
        <>
          <SceneCard />
          <RowButtons index={focus?.index} />
          <PagesConsole />
          <Settings />
        </>
      )}
      {focus && <DamageForm page={focus.page} />}
      <div className="stack colophon">
        {!open && <Button onClick={openSample}>Try a real file</Button>}
        <p className="note">Pages, splits and SQL follow MariaDB 10.11.</p>
      </div>
    </>
  );
}

import type { ReactElement } from 'react';
import ui from '../components/styles/ui.module.css';
import { Button } from '../components/widgets/Button';
import { toggleDetails, useDetails, useMode } from './surroundings';

export function PresenterTools(): ReactElement {
  const { showsControls } = useMode();
  return (
    <div className={ui.row}>
      <Button small aria-pressed={showsControls} onClick={() => useMode.setState({ showsControls: !showsControls })}>
        Controls
      </Button>
      <Button small aria-pressed={useDetails().isOpen} onClick={toggleDetails}>
        Details
      </Button>
      <Button small onClick={() => useMode.setState({ isPresenting: false })}>
        Exit
      </Button>
    </div>
  );
}

import type { ReactElement } from 'react';
import { Button } from '../components/widgets/Button';
import { useMode } from './surroundings';

export function PresenterTools(): ReactElement {
  const { showsControls, showsDetails } = useMode();
  return (
    <div className="row">
      <Button small aria-pressed={showsControls} onClick={() => useMode.setState({ showsControls: !showsControls })}>
        Controls
      </Button>
      <Button small aria-pressed={showsDetails} onClick={() => useMode.setState({ showsDetails: !showsDetails })}>
        Details
      </Button>
      <Button small onClick={() => useMode.setState({ isPresenting: false })}>
        Exit
      </Button>
    </div>
  );
}

import type { ReactElement } from 'react';
import { lab } from './lab';
import { SteppingView } from './stepping/SteppingView';

const COLOPHON =
  'This is InnoDB’s classic spin mutex and wait array. MySQL keeps a descendant; MariaDB replaced them in 10.6.';

export default function View(): ReactElement {
  return <SteppingView name="Latches lab" lab={lab} picture={() => null} colophon={COLOPHON} />;
}

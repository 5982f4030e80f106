import type { ReactElement } from 'react';
import { SteppingView } from '../latches/stepping/SteppingView';
import { ArrivalsView } from './arrivals/ArrivalsView';
import { useActive } from './lab';
import { lab } from './stepped/lab';
import { SteppedPicture } from './stepped/SteppedPicture';

const NAME = 'RW locks lab';
const COLOPHON =
  'The prlock belongs to the server layer, not to InnoDB. It guards the objects behind metadata locks, and is not the metadata lock itself. The rw-latch is InnoDB’s classic one.';

/** @public The registry loads this by its path, which knip cannot follow. */
export default function View(): ReactElement {
  const isStepped = useActive(({ part }) => part === lab.adapter);
  if (!isStepped) return <ArrivalsView name={NAME} colophon={COLOPHON} />;
  return <SteppingView name={NAME} lab={lab} picture={SteppedPicture} colophon={COLOPHON} />;
}

import type { ReactNode } from 'react';
import { useLater } from '../hooks/useLater';

interface LaterProps {
  readonly frames: number;
  readonly lags: boolean;
  readonly children: ReactNode;
}

export const Later = ({ frames, lags, children }: LaterProps): ReactNode => useLater(children, frames, lags);

import type { ReactNode } from 'react';
import { useLater } from './useLater';

export const Later = ({ lags, children }: { readonly lags: boolean; readonly children: ReactNode }): ReactNode =>
  useLater(children, 1, lags);

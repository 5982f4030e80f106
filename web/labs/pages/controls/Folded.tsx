/** The controls that start folded away, and so can load after the first picture. */
import type { ReactElement } from 'react';
import { usePages } from '../store';
import { DamageForm } from './DamageForm';
import { Settings } from './Settings';

export default function Folded(): ReactElement {
  const page = usePages((state) => state.frame?.focus?.page);
  return (
    <>
      <Settings />
      {page && <DamageForm page={page} />}
    </>
  );
}

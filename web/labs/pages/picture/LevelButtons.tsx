/** The buttons in the stage's corner: how near to look, and at which index. */
import type { ReactElement } from 'react';
import { Choices } from '../../../components/widgets/Choices';
import { choose } from '../actions';
import { LEVELS, ZOOMS } from '../view';
import type { PagesFrame } from '../worker';
import { DEPTH, depthFor } from './draw';
import { indexTitle } from './forest';
import { useWantedDepth, zoomTo } from './zoom';

export function LevelButtons({ frame }: { readonly frame: PagesFrame }): ReactElement {
  const depth = depthFor(frame, useWantedDepth(frame));
  const { indexes, trees, focus } = frame;
  return (
    <>
      {trees.length > 0 && indexes.length > 1 && (
        <select aria-label="Index" value={focus?.index.id} onChange={({ target }) => choose({ indexId: target.value })}>
          {indexes.map((index) => (
            <option key={index.id} value={index.id}>
              {indexTitle(index)}
            </option>
          ))}
        </select>
      )}
      {depth >= DEPTH.bytes && (
        <select aria-label="View of the bytes" value={depth} onChange={({ target }) => zoomTo(Number(target.value))}>
          {ZOOMS.map((name, i) => (
            <option key={name} value={DEPTH.bytes + i}>
              {name}
            </option>
          ))}
        </select>
      )}
      <Choices
        label="Zoom"
        value={Math.min(depth, DEPTH.bytes)}
        options={LEVELS.map((name, i) => [i, name])}
        onChange={zoomTo}
      />
    </>
  );
}

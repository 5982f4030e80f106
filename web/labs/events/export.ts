/** Saving the picture. */
import { flushSync } from 'react-dom';
import { create } from 'zustand';
import { download } from '../../components/download';

const PAINTED = [
  'fill',
  'fill-opacity',
  'stroke',
  'stroke-width',
  'stroke-dasharray',
  'stroke-linecap',
  'stroke-linejoin',
  'stroke-opacity',
  'opacity',
  'font-family',
  'font-size',
  'font-weight',
  'text-anchor',
  'dominant-baseline',
  'paint-order',
];

/** XML has no way to write these, not even as a reference, and an event's name may hold them. */
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** While it is set, the picture grows to hold every lane. */
export const useWholePicture = create(() => ({ isWhole: false }));

/** The file has no style sheet, so each element takes along the look that it has on screen. */
function textOf(picture: SVGSVGElement): string {
  const copy = document.importNode(picture, true);
  const copies = copy.querySelectorAll('*');
  picture.querySelectorAll('*').forEach((element, i) => {
    const style = getComputedStyle(element);
    copies[i].removeAttribute('class');
    for (const property of PAINTED) copies[i].setAttribute(property, style.getPropertyValue(property));
  });
  return new XMLSerializer().serializeToString(copy).replace(NOT_XML, '\ufffd');
}

export function exportSvg(): void {
  flushSync(() => useWholePicture.setState({ isWhole: true }));
  const picture = document.querySelector<SVGSVGElement>('svg[data-events]');
  if (picture) download('event-runs.svg', 'image/svg+xml', textOf(picture));
  useWholePicture.setState({ isWhole: false });
}

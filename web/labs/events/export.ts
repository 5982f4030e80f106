/** Saving the picture. */
import { download } from '../../components/download';

const PAINTED = [
  'fill',
  'fill-opacity',
  'stroke',
  'stroke-width',
  'stroke-dasharray',
  'opacity',
  'font-family',
  'font-size',
  'font-weight',
  'text-anchor',
  'dominant-baseline',
  'paint-order',
];

/** The file has no style sheet, so each element takes along the look that it has on screen. */
export function exportSvg(picture: SVGSVGElement): void {
  const copy = picture.cloneNode(true);
  if (!(copy instanceof SVGSVGElement)) return;
  const copies = copy.querySelectorAll('*');
  picture.querySelectorAll('*').forEach((element, i) => {
    const style = getComputedStyle(element);
    copies[i].removeAttribute('class');
    for (const property of PAINTED) copies[i].setAttribute(property, style.getPropertyValue(property));
  });
  download('event-runs.svg', 'image/svg+xml', new XMLSerializer().serializeToString(copy));
}

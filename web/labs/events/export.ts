/** Saving the picture and the runs. The files are made in the browser. */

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

export function download(name: string, type: string, text: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}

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

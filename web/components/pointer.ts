/** Where a pointer is in an element, in the element's own pixels, which presenting mode enlarges. */
export function pointIn(
  element: Element,
  { clientX, clientY }: Pick<MouseEvent, 'clientX' | 'clientY'>,
): { x: number; y: number } {
  const { left, top } = element.getBoundingClientRect();
  const zoom = element.currentCSSZoom || 1;
  return { x: (clientX - left) / zoom, y: (clientY - top) / zoom };
}

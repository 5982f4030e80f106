import { useThemeStore } from './theme';

/** The design tokens as colours, for a canvas, which cannot use CSS variables. Asking for one makes the browser restyle, so each is asked once. */
const known = new Map<string, string>();
useThemeStore.subscribe(() => known.clear());

export function colourOf(token: string): string {
  const colour = known.get(token);
  if (colour) return colour;
  const probe = document.body.appendChild(document.createElement('i'));
  probe.style.color = `var(--${token})`;
  known.set(token, getComputedStyle(probe).color);
  probe.remove();
  return colourOf(token);
}

/** Clears a canvas and gives it a size in CSS pixels. Resizing is slow, so it is done only for a new size. */
export function freshContext(
  canvas: HTMLCanvasElement,
  width: number,
  height: number,
): CanvasRenderingContext2D | null {
  const scale = devicePixelRatio * (canvas.currentCSSZoom || 1);
  const [across, down] = [Math.round(width * scale), Math.round(height * scale)];
  if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
  const context = canvas.getContext('2d');
  context?.reset();
  context?.scale(scale, scale);
  return context;
}

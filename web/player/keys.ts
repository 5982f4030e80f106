import { useEffect } from 'react';
import type { Player } from './player';

/** Whether a key press belongs to the control that has the focus, or to the browser. */
export function isSpokenFor(event: KeyboardEvent): boolean {
  const { target, key } = event;
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return true;
  if (!(target instanceof Element)) return false;
  if (key === ' ' && target.closest('button, summary, a')) return true;
  return target.closest('input, select, textarea, [contenteditable], dialog') !== null;
}

/** Page Up and Page Down are what a slide remote sends. Leaving the lab pauses it. */
export function usePlayerKeys(player: Player): void {
  useEffect(() => {
    const actions: Record<string, () => void> = {
      ' ': player.toggle,
      ArrowRight: () => player.step(1),
      PageDown: () => player.step(1),
      ArrowLeft: () => player.step(-1),
      PageUp: () => player.step(-1),
      Home: () => player.seek(0),
      End: () => player.seek(Number.POSITIVE_INFINITY),
    };
    const onKey = (event: KeyboardEvent): void => {
      if (!Object.hasOwn(actions, event.key) || isSpokenFor(event)) return;
      event.preventDefault();
      actions[event.key]();
    };
    window.addEventListener('keydown', onKey);
    return () => {
      window.removeEventListener('keydown', onKey);
      player.step(0);
    };
  }, [player]);
}

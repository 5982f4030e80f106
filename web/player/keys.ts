import { useEffect, useRef } from 'react';
import type { Player } from './player';
import { useMode } from './surroundings';
import type { LivePlay } from './Transport';

/** Whether a key press belongs to the control that has the focus, or to the browser. */
export function isSpokenFor(event: KeyboardEvent): boolean {
  const { target, key } = event;
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return true;
  if (!(target instanceof Element)) return false;
  if (key === ' ' && target.closest('button, summary, a')) return true;
  return target.closest('input, select, textarea, [contenteditable], [role="dialog"], [role="menu"]') !== null;
}

const isRemote = ({ key }: KeyboardEvent): boolean => useMode.getState().isPresenting && /^Page(Up|Down)$/.test(key);

/** A remote has no other button, so past the last step it presses the one that goes on. A lesson's comes first. */
function stepOrGoOn(player: Player): void {
  const { position, length } = player.use.getState();
  const main = (within: string): HTMLElement | null => document.querySelector(`${within} [data-primary]`);
  const inLesson = document.querySelector('[data-guide]') !== null;
  const button = inLesson ? main('[data-guide] footer') : position === length ? main('[data-area="controls"]') : null;
  if (button) button.click();
  else player.step(1);
}

/** Page Up and Page Down are what a slide remote sends. Leaving the lab pauses it. */
export function usePlayerKeys(player: Player, play?: LivePlay): void {
  const live = useRef(play);
  useEffect(() => {
    live.current = play;
  });
  useEffect(() => {
    const actions: Record<string, () => void> = {
      ' ': () => (live.current ?? player).toggle?.(),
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
    const onRemote = (event: KeyboardEvent): void => {
      if (!isRemote(event)) return;
      event.preventDefault();
      event.stopPropagation();
      if (event.key === 'PageDown') stepOrGoOn(player);
      else player.step(-1);
    };
    const stop = new AbortController();
    window.addEventListener('keydown', onKey, stop);
    window.addEventListener('keydown', onRemote, { capture: true, signal: stop.signal });
    return () => {
      stop.abort();
      player.pause();
    };
  }, [player]);
}

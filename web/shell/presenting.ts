/** Presenting mode: the whole screen, everything larger, and a slide remote's keys wherever the focus is. */
import { useEffect } from 'react';
import { isSpokenFor } from '../player/keys';
import { useMode } from '../player/surroundings';

/** The stage is enlarged until the window is this large in the stage's own pixels. At 1280x720 a label then has 22 px. */
const ROOM = { width: 800, height: 450 } as const;

export const togglePresenting = (): void => useMode.setState(({ isPresenting }) => ({ isPresenting: !isPresenting }));

function present(): () => void {
  const root = document.documentElement;
  const stop = new AbortController();
  const end = (): void => useMode.setState({ isPresenting: false });
  function fit(): void {
    const zoom = Math.max(1, Math.min(window.innerWidth / ROOM.width, window.innerHeight / ROOM.height));
    root.style.setProperty('--stage-zoom', zoom.toFixed(2));
  }
  function onKey(event: KeyboardEvent): void {
    // A remote's "start the show" button sends F5.
    if (event.key === 'F5') event.preventDefault();
    if (event.key === 'Escape' && !event.defaultPrevented) end();
  }
  fit();
  root.dataset.presenting = '';
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  root.requestFullscreen?.().catch(() => {});
  window.addEventListener('resize', fit, stop);
  window.addEventListener('keydown', onKey, stop);
  document.addEventListener('fullscreenchange', () => document.fullscreenElement || end(), stop);
  return () => {
    stop.abort();
    delete root.dataset.presenting;
    root.style.removeProperty('--stage-zoom');
    if (document.fullscreenElement) void document.exitFullscreen();
  };
}

export function usePresenting(): void {
  const isPresenting = useMode((mode) => mode.isPresenting);
  useEffect(() => (isPresenting ? present() : undefined), [isPresenting]);
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      if (event.key === 'p' && !isSpokenFor(event)) togglePresenting();
    };
    window.addEventListener('keydown', onKey);
    return () => window.removeEventListener('keydown', onKey);
  }, []);
}

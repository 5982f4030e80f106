const WAS_ISOLATED = 'latchwork.isolated';
const INTERACTIONS = ['pointerdown', 'click', 'keydown', 'input', 'wheel', 'dragenter', 'drop', 'paste'];

/**
 * Whether the last page to start was isolated, leaving the same note for the next. Without storage, it never was.
 * Chromium can lose both `sessionStorage` and `history.state` when a tab goes in or out of isolation.
 */
function swapIsolationNote(): boolean {
  try {
    const wasIsolated = localStorage.getItem(WAS_ISOLATED) !== null;
    if (crossOriginIsolated) localStorage.setItem(WAS_ISOLATED, '1');
    else localStorage.removeItem(WAS_ISOLATED);
    return wasIsolated;
  } catch {
    return false;
  }
}

/**
 * Call once a page. A page that came from a reload may reload only if the page before it was isolated, as after a hard
 * reload. Only unisolated pages reload, so one automatic reload can never follow another.
 */
export function mayReload(): boolean {
  const wasIsolated = swapIsolationNote();
  const [arrival] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  return !crossOriginIsolated && (wasIsolated || (arrival !== undefined && arrival.type !== 'reload'));
}

/** Starts watching the user. The function that it returns is true until they do something. */
export function watchUntouched(): () => boolean {
  let isUntouched = true;
  const touch = (): void => {
    isUntouched = false;
  };
  for (const type of INTERACTIONS) addEventListener(type, touch, { capture: true, once: true, passive: true });
  return () => isUntouched;
}

/** The page's side of the service worker: gain isolation at the very start, and ask for the offline copy later. */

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
function mayReload(): boolean {
  const wasIsolated = swapIsolationNote();
  const [arrival] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  return !crossOriginIsolated && (wasIsolated || (arrival !== undefined && arrival.type !== 'reload'));
}

/** Starts watching the user. The function that it returns is true until they do something. */
function watchUntouched(): () => boolean {
  let isUntouched = true;
  const touch = (): void => {
    isUntouched = false;
  };
  for (const type of INTERACTIONS) addEventListener(type, touch, { capture: true, once: true, passive: true });
  return () => isUntouched;
}

const WORKER_FILE = 'service-worker.js';
/** How long the page stays blank in the hope of a reload, which would throw away whatever it had drawn. */
const HOLD_MS = 1500;
const RELOAD_DEADLINE_MS = 5000;
const BUSY_POLL_MS = 250;
const BUSY_POLLS_MAX = 40;

const delay = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Unlike `serviceWorker.ready`, this cannot answer with the worker of a copy in a folder above. */
async function newestWorker(
  registration: ServiceWorkerRegistration,
  states: readonly ServiceWorkerState[],
): Promise<ServiceWorker> {
  const worker = registration.installing ?? registration.waiting ?? registration.active;
  while (worker && worker.state !== 'redundant') {
    if (states.includes(worker.state)) return worker;
    await new Promise((resolve) => worker.addEventListener('statechange', resolve, { once: true }));
  }
  throw new Error('The service worker did not install.');
}

async function isolate(): Promise<void> {
  const cameThroughWorker = navigator.serviceWorker.controller?.scriptURL === new URL(WORKER_FILE, location.href).href;
  if (!mayReload() || cameThroughWorker) return;
  const isUntouched = watchUntouched();
  const deadline = performance.now() + RELOAD_DEADLINE_MS;
  const registration = await navigator.serviceWorker.register(WORKER_FILE);
  if (registration.active?.state !== 'activated') await newestWorker(registration, ['activated']);
  if (!isUntouched() || performance.now() > deadline) return;
  location.reload();
  await delay(HOLD_MS);
}

/** A new worker saves its build without waiting to take over, which Chromium can put off while the old one is in use. */
async function askToSave(): Promise<void> {
  const registration = await navigator.serviceWorker.register(WORKER_FILE);
  if (registration.active) await registration.update().catch(ignore);
  (await newestWorker(registration, ['installed', 'activating', 'activated'])).postMessage('save');
}

async function keepOffline(): Promise<void> {
  for (let polls = 0; polls < BUSY_POLLS_MAX; polls++) {
    await delay(BUSY_POLL_MS);
    if (document.querySelector('main[aria-busy="false"]')) break;
  }
  addEventListener('online', () => askToSave().catch(ignore));
  await askToSave();
}

/** The worker keeps a build's files for as long as some tab holds a lock named after one of them. */
async function holdBuild(): Promise<void> {
  await navigator.locks.request(import.meta.url, { mode: 'shared' }, () => new Promise(() => {}));
}

/** The app runs without the worker, so no failure here is the user's concern. */
function ignore(): void {}

/** Resolves when the app should be drawn: at once, unless a reload is about to isolate the page. */
export async function startServiceWorker(): Promise<void> {
  if (import.meta.env.DEV || !('serviceWorker' in navigator)) return;
  holdBuild().catch(ignore);
  if (window.top !== window) return;
  await Promise.race([isolate().catch(ignore), delay(HOLD_MS)]);
  keepOffline().catch(ignore);
}

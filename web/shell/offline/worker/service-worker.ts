/**
 * Adds the headers that a static host does not send, and answers from the saved build when the host is out of reach.
 * It installs with nothing saved, because a first visit is waiting for it; the page asks for the saving later.
 */
import { dropAllBuilds, findSaved, isAsset, isHtml, PAGE, saveBuild, withHeaders } from './saved-builds';

declare const self: ServiceWorkerGlobalScope;

/** In web/index.html. */
const APP_MARK = /name="?application-name"? content="?Latchwork/;

let saving: Promise<void> = Promise.resolve();
let hasRetired = false;

/** Another program has the app's address now. */
async function retire(): Promise<void> {
  hasRetired = true;
  await self.registration.unregister();
  await dropAllBuilds();
}

async function networkFirst(request: Request, path: string): Promise<Response> {
  try {
    return await fetch(request, { cache: 'no-cache' });
  } catch {
    return (await findSaved(path)) ?? Response.error();
  }
}

/** Only the app's own page gets the headers: they would break a page that uses other origins. */
async function answerNavigation(event: FetchEvent, path: string): Promise<Response> {
  const response = await networkFirst(event.request, path);
  if (!response.ok) return response;
  if (isHtml(response) && APP_MARK.test(await response.clone().text())) return withHeaders(response, BUILD.pageHeaders);
  if (path === PAGE) event.waitUntil(retire());
  return response;
}

async function answerAsset(request: Request, path: string): Promise<Response> {
  const response = (await findSaved(path)) ?? (await fetch(request).catch(() => Response.error()));
  return response.ok && request.destination === 'worker' ? withHeaders(response, BUILD.workerHeaders) : response;
}

self.addEventListener('install', () => void self.skipWaiting());
self.addEventListener('activate', (event) => event.waitUntil(self.clients.claim()));

self.addEventListener('message', (event) => {
  if (event.data !== 'save' || hasRetired) return;
  // One at a time. A try that fails is taken up at the next message.
  saving = saving.then(saveBuild).catch((error: unknown) => console.warn('Latchwork is not saved offline.', error));
  event.waitUntil(saving);
});

self.addEventListener('fetch', (event) => {
  const { request } = event;
  const { scope } = self.registration;
  if (hasRetired || request.method !== 'GET' || !request.url.startsWith(scope)) return;
  const path = request.url.slice(scope.length).replace(/[?#].*/, '') || PAGE;
  if (isAsset(path)) event.respondWith(answerAsset(request, path));
  // A host may answer any name in the folder with the page.
  else if (request.mode === 'navigate' && !path.includes('/')) event.respondWith(answerNavigation(event, path));
  else if (BUILD.files.includes(path)) event.respondWith(networkFirst(request, path));
});

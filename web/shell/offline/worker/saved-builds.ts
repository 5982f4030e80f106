/**
 * The offline copies: one cache for each build, named after the app's folder so that other copies of the app on the
 * origin are left alone. The page is saved last, so a cache that has the page is whole, and it is then taken out of the
 * others. That is how an older worker that is still in charge finds the newest build.
 */

export function isHtml(response: Response): boolean {
  return /^text\/html/i.test(response.headers.get('Content-Type') ?? '');
}

/** The copy also forgets any redirect that led to it: a browser refuses a redirected response as a page. */
export function withHeaders(response: Response, added: Readonly<Record<string, string>> = {}): Response {
  const headers = new Headers(response.headers);
  // These describe the transfer, and the body is already decoded.
  for (const name of ['Content-Encoding', 'Content-Length', 'Vary']) headers.delete(name);
  for (const [name, value] of Object.entries(added)) headers.set(name, value);
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}

declare const self: ServiceWorkerGlobalScope;

export const PAGE = 'index.html';
const PREFIX = `latchwork ${self.registration.scope} `;
const CURRENT = PREFIX + BUILD.id;

export const isAsset = (path: string): boolean => path.startsWith(BUILD.assetsFolder);
const urlOf = (path: string): string => new URL(path, self.registration.scope).href;
const savedIn = (cacheName: string, path: string): Promise<Response | undefined> =>
  caches.match(urlOf(path), { cacheName });

async function otherBuilds(): Promise<string[]> {
  return (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CURRENT);
}

/** An asset's name fixes its content, so any build may supply it. Other files come from the build that has the page. */
export async function findSaved(path: string): Promise<Response | undefined> {
  try {
    for (const name of [CURRENT, ...(await otherBuilds())]) {
      if (await savedIn(name, isAsset(path) ? path : PAGE)) return await savedIn(name, path);
    }
  } catch {
    // A browser that refuses storage has nothing saved.
  }
  return undefined;
}

/** Undefined if the host will not serve the file, which some say by sending the page in its place. */
async function download(path: string): Promise<Response | undefined> {
  const response = await fetch(urlOf(path), { cache: 'no-cache', priority: 'low' });
  if ([403, 404].includes(response.status)) return undefined;
  if (!response.ok) throw new Error(`${path} could not be saved: status ${response.status}`);
  const isPageExpected = path === './' || path.endsWith('.html');
  return isHtml(response) === isPageExpected ? withHeaders(response) : undefined;
}

async function saveFiles(cache: Cache): Promise<void> {
  for (const path of BUILD.files) {
    if (await savedIn(CURRENT, path)) continue;
    const response = (isAsset(path) ? await findSaved(path) : undefined) ?? (await download(path));
    if (response) await cache.put(urlOf(path), response);
    // Some hosts refuse `.md` or `.gz`. The app runs without those, online or not.
    else if (isAsset(path)) throw new Error(`${path} is not on the host`);
  }
}

async function savePage(cache: Cache): Promise<void> {
  if (await savedIn(CURRENT, PAGE)) return;
  const page = (await download(PAGE)) ?? (await download('./'));
  const text = (await page?.clone().text()) ?? '';
  if (!page || !BUILD.pageAssets.every((path) => text.includes(path))) throw new Error('The host has another build');
  await cache.put(urlOf(PAGE), page);
  for (const name of await otherBuilds()) await (await caches.open(name)).delete(urlOf(PAGE));
}

/** Each tab holds a lock named after its script. */
async function dropUnusedBuilds(): Promise<void> {
  const { held = [] } = await navigator.locks.query();
  const currentUrls = BUILD.files.map(urlOf);
  const inUse = held.map(({ name }) => name ?? '').filter((url) => !currentUrls.includes(url));
  for (const name of await otherBuilds()) {
    const requests = await (await caches.open(name)).keys();
    if (!requests.some(({ url }) => inUse.includes(url))) await caches.delete(name);
  }
}

/** Goes on from where an earlier try stopped. Older builds are dropped only once this one is whole. */
export async function saveBuild(): Promise<void> {
  const cache = await caches.open(CURRENT);
  await saveFiles(cache);
  await savePage(cache);
  await dropUnusedBuilds();
}

export async function dropAllBuilds(): Promise<void> {
  for (const name of [CURRENT, ...(await otherBuilds())]) await caches.delete(name);
}

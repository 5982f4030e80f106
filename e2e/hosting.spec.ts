import { CONTENT_SECURITY_POLICY, ISOLATION_HEADERS } from '../engine/cli/headers';
import { test as base, expect, labOn } from './support/lab';
import { builtApp, startStaticHost } from './support/static-host';

const FOLDER = '/tools/latchwork/';

const test = base.extend({
  serve: async ({ page: _ }, use) => {
    const hosts = [];
    await use(async (options) => {
      hosts.push(await startStaticHost({ folder: FOLDER, ...options }));
      return hosts.at(-1);
    });
    for (const host of hosts) await host.close();
  },
  /** The address of each document that the tab has asked for. */
  loads: async ({ page }, use) => {
    const urls = [];
    page.on('request', (request) => request.isNavigationRequest() && urls.push(request.url()));
    await use(urls);
  },
});
test.use({ serviceWorkers: 'allow' });

const isIsolated = (page) => page.evaluate(() => crossOriginIsolated);
const idle = (page) => expect(page.locator('main:visible')).toHaveAttribute('aria-busy', 'false');
const cacheNames = (page) => page.evaluate(() => caches.keys());
const entryScript = (page) => page.locator('script[type=module]').getAttribute('src');
const isRegistered = (page) => page.evaluate(async () => (await navigator.serviceWorker.getRegistrations()).length > 0);

/** Waits until the offline copy has the page that this tab runs. */
async function saved(page) {
  const hasPage = async (script) => {
    for (const cacheName of await caches.keys()) {
      if ((await (await caches.match('index.html', { cacheName }))?.text())?.includes(script)) return true;
    }
    return false;
  };
  const script = await entryScript(page);
  await expect.poll(() => page.evaluate(hasPage, script)).toBe(true);
}

async function visit(page, url) {
  await page.goto(url);
  await expect.poll(() => isIsolated(page).catch(() => false)).toBe(true);
  await idle(page);
}

const openLab = (page, name) => labOn(page).goTo('Server', name);

/** The build as a later release would have it: every script and style sheet under a new name. */
function release(tag) {
  const files = Object.entries(builtApp(FOLDER));
  const rename = (text) => text.replace(/-[\w-]{8}(?=\.(js|css)\b)/g, `$&${tag}`).replace(/(?<=BUILD = \{"id":")/, tag);
  return Object.fromEntries(
    files.map(([path, bytes]) => [rename(path), /\.(js|html)$/.test(path) ? rename(bytes.toString()) : bytes]),
  );
}

test('a host with no headers gives real threads after one reload', async ({ page, lab, serve, loads }) => {
  const host = await serve();
  const responses = new Map();
  page.on('response', (response) => responses.set(response.url(), response));
  await visit(page, `${host.url}?from=link#/live`);
  expect(page.url()).toBe(`${host.url}?from=link#/live`);
  const workerPolicy = () => responses.get(page.workers()[0]?.url())?.headers()['content-security-policy'];
  await expect.poll(workerPolicy).toBe(CONTENT_SECURITY_POLICY);
  await lab.press('Start the server');
  await expect.poll(() => page.workers().length).toBe(10);
  await lab.press('Stop and check');
  await expect(lab.narration).toContainText('Stopped. Every check passes');
  await saved(page);
  expect(loads).toHaveLength(2);
  expect(host.requests.filter((path) => !path.startsWith(FOLDER))).toEqual([]);
});

test('a hard reload is followed by one more, which isolates again', async ({ page, context, serve, loads }) => {
  await visit(page, (await serve()).url);
  await (await context.newCDPSession(page)).send('Page.reload', { ignoreCache: true });
  await expect.poll(() => loads.length).toBe(4);
  await expect.poll(() => isIsolated(page).catch(() => false)).toBe(true);
  await idle(page);
  expect(loads).toHaveLength(4);
});

for (const storage of ['works', 'throws']) {
  test(`isolation that never comes costs one reload, when storage ${storage}`, async ({ page, lab, serve, loads }) => {
    await page.addInitScript((storage) => {
      Object.defineProperty(window, 'crossOriginIsolated', { value: false });
      // Nor can the page tell that it came through the worker.
      Object.defineProperty(navigator.serviceWorker, 'controller', { value: null });
      if (storage === 'works') return;
      Object.defineProperty(window, 'localStorage', {
        get() {
          throw new DOMException('Blocked', 'SecurityError');
        },
      });
    }, storage);
    await page.goto((await serve()).url);
    await expect.poll(() => loads.length).toBe(2);
    await lab.idle();
    await saved(page);
    expect(loads).toHaveLength(2);
  });
}

for (const [trouble, script] of Object.entries({
  'is missing': 'delete Navigator.prototype.serviceWorker',
  'is refused': 'navigator.serviceWorker.register = () => Promise.reject(new Error("Refused"))',
  hangs: 'navigator.serviceWorker.register = () => new Promise(() => {})',
})) {
  test(`the app starts unisolated when registration ${trouble}`, async ({ page, lab, serve, loads }) => {
    await page.addInitScript(script);
    await lab.open((await serve()).url);
    await lab.press('Insert 45');
    expect(await isIsolated(page)).toBe(false);
    expect(loads).toHaveLength(1);
  });
}

test('a worker that arrives after the user has acted does not reload', async ({ page, lab, serve, loads }) => {
  const held = [];
  let isHolding = true;
  const host = await serve({
    intercept: (path, response) => isHolding && path.endsWith('service-worker.js') && held.push(response),
  });
  // Time stands still, so the deadline is not what stops the reload.
  await page.addInitScript('performance.now = () => 0');
  await lab.open(host.url);
  await lab.press('Insert 45');
  isHolding = false;
  for (const response of held) {
    response.writeHead(200, { 'Content-Type': 'text/javascript' }).end(host.files[`${FOLDER}service-worker.js`]);
  }
  await saved(page);
  expect(loads).toHaveLength(1);
});

test('a frame neither registers nor reloads', async ({ page, serve, loads }) => {
  const host = await serve({ pages: { '/post.html': `<iframe src="${FOLDER}" width="1300" height="800"></iframe>` } });
  await page.goto(`${host.origin}/post.html`);
  await idle(page.frameLocator('iframe'));
  expect(await isRegistered(page)).toBe(false);
  expect(loads).toHaveLength(2);
});

const HOSTS = {
  'sends no headers': { reloads: 1 },
  'sends the headers': {
    reloads: 0,
    intercept(_path, response) {
      response.setHeaders(new Map(Object.entries(ISOLATION_HEADERS)));
      response.setHeader('Content-Security-Policy', CONTENT_SECURITY_POLICY);
    },
  },
  'redirects index.html and unpacks .gz': {
    reloads: 1,
    intercept(path, response) {
      if (path.endsWith('.gz')) response.setHeader('Content-Encoding', 'gzip');
      return path.endsWith('/index.html') && response.writeHead(308, { Location: FOLDER }).end();
    },
  },
};

for (const [habit, { reloads, intercept }] of Object.entries(HOSTS)) {
  test(`one visit to a host that ${habit} is enough to work offline`, async ({ page, lab, serve, loads }) => {
    const host = await serve({ intercept });
    await visit(page, host.url.slice(0, -1));
    await saved(page);
    expect(loads.filter((url) => url === host.url)).toHaveLength(1 + reloads);
    await host.close();

    await page.reload();
    await lab.idle();
    expect(await isIsolated(page)).toBe(true);
    await lab.press('Try a real file');
    await expect(lab.stage).toContainText('700 records');
    await openLab(page, 'Events');
    const paths = Object.keys(host.files).filter((path) => !/(index\.html|service-worker\.js)$/.test(path));
    const statuses = (paths) => Promise.all(paths.map(async (path) => (await fetch(path)).status));
    expect(await page.evaluate(statuses, paths)).toEqual(paths.map(() => 200));
  });
}

test('an update arrives at the next visit, and an old tab keeps its files', async ({ page, context, serve }) => {
  const host = await serve({ intercept: (_, response) => void response.setHeader('Cache-Control', 'max-age=600') });
  await visit(page, host.url);
  await saved(page);
  const [oldCache] = await cacheNames(page);

  host.files = release('next');
  const newTab = await context.newPage();
  await visit(newTab, host.url);
  expect(await entryScript(newTab)).toMatch(/next\.js$/);
  await saved(newTab);
  await host.close();
  await openLab(page, 'Events');

  await page.close();
  await newTab.reload();
  expect(await entryScript(newTab)).toMatch(/next\.js$/);
  await openLab(newTab, 'Remote servers');
  await expect.poll(() => cacheNames(newTab)).not.toContain(oldCache);
});

test('an update that is only half there leaves the old build working offline', async ({ page, serve }) => {
  const host = await serve();
  await visit(page, host.url);
  await saved(page);
  const oldScript = await entryScript(page);

  // The host answers for the missing file with the page, as many do.
  host.files = release('next');
  const missing = Object.keys(host.files).find((path) => path.includes('files-worker'));
  host.intercept = (path, response) =>
    path === missing && response.writeHead(200, { 'Content-Type': 'text/html' }).end(host.files[`${FOLDER}index.html`]);
  await page.reload();
  const tries = () => host.requests.filter((path) => path === missing).length;
  await expect.poll(tries).toBeGreaterThan(0);
  // A second try shows that the first has ended.
  await page.evaluate(() => dispatchEvent(new Event('online')));
  await expect.poll(tries).toBeGreaterThan(1);
  await host.close();

  await page.reload();
  expect(await entryScript(page)).toBe(oldScript);
  await openLab(page, 'Remote servers');
});

test('a copy in a folder inside another has its own worker and files', async ({ page, serve }) => {
  const host = await serve({ pages: builtApp('/tools/') });
  const urls = [`${host.origin}/tools/`, host.url];
  for (const url of urls) {
    await visit(page, url);
    await saved(page);
  }
  await host.close();
  for (const url of urls) {
    await visit(page, url);
    await openLab(page, 'Events');
  }
});

test('another program at the same address gets it to itself', async ({ page, serve }) => {
  const host = await serve();
  await visit(page, host.url);
  await saved(page);
  host.files = { [`${FOLDER}index.html`]: '<h1>Something else</h1>' };
  await page.reload();
  await expect(page.getByRole('heading')).toHaveText('Something else');
  expect(await isIsolated(page)).toBe(false);
  await expect.poll(() => isRegistered(page)).toBe(false);
  await expect.poll(() => cacheNames(page)).toEqual([]);
});

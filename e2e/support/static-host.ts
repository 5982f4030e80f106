import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** The production build, as `{ [folder + path]: bytes }`. */
export function builtApp(folder) {
  const root = fileURLToPath(new URL('../../dist/web', import.meta.url));
  return Object.fromEntries(
    readdirSync(root, { recursive: true })
      .filter((path) => statSync(join(root, path)).isFile())
      .map((path) => [folder + path.replaceAll(sep, '/'), readFileSync(join(root, path))]),
  );
}

/**
 * Serves the build under `folder`, and `pages` (`{ '/embed.html': text }`), with no header but the type. A test deploys
 * by changing `files`. `intercept(path, response)` sees each request first, and returns true if it has taken it.
 */
export async function startStaticHost({ folder = '/', pages = {}, intercept = (_path, _response) => false } = {}) {
  const server = createServer((request, response) => {
    const path = new URL(request.url, 'http://127.0.0.1').pathname;
    host.requests.push(path);
    if (host.intercept(path, response)) return;
    const file = path.endsWith('/') ? `${path}index.html` : path;
    const type = TYPES[extname(file)] ?? 'application/octet-stream';
    if (file in host.files) response.writeHead(200, { 'Content-Type': type }).end(host.files[file]);
    else if (`${path}/index.html` in host.files) response.writeHead(301, { Location: `${path}/` }).end();
    else response.writeHead(404).end();
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const origin = `http://127.0.0.1:${server.address().port}`;
  const host = {
    origin,
    url: origin + folder,
    files: { ...builtApp(folder), ...pages },
    intercept,
    requests: [],
    close: () =>
      new Promise((resolve) => {
        server.close(resolve);
        server.closeAllConnections();
      }),
  };
  return host;
}

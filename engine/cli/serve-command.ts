/** `latchwork serve`: the built app, with the headers that let it share memory between threads. */

import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import compression from '@polka/compression';
import sirv from 'sirv';
import { CONTENT_SECURITY_POLICY, ISOLATION_HEADERS } from './headers';
import { UnusableInput } from './input';

const PORT_DEFAULT = 4747;

const CAUSES: Record<string, string> = {
  EADDRINUSE: 'the port is in use; choose another with --port, or --port 0 for a free one',
  EACCES: 'permission denied; choose a port above 1023',
  EADDRNOTAVAIL: 'this machine has no such address',
  ENOTFOUND: 'no such host',
};

/** Resolves once the server listens. Without a port it takes the usual one, or any free one if that is busy. */
export function serveCommand({ port, host }: { port?: number; host: string }): Promise<number> {
  const app = fileURLToPath(new URL('../web', import.meta.url));
  if (!existsSync(app)) throw new UnusableInput(`the app is not built in ${app}: run "npm run build"`);
  // Development mode looks files up on each request, so a rebuild needs no restart.
  const serveFile = sirv(app, {
    dev: true,
    etag: true,
    // A file in assets/ is named after its content, so the browser need never ask for it again.
    setHeaders: (response, path) =>
      path.startsWith('/assets/') && response.setHeader('Cache-Control', 'max-age=31536000, immutable'),
  });
  // A class may share one copy over the room's network. A part of a file cannot be compressed apart from the rest.
  const compress = compression({ mimes: /html|css|javascript|svg/ });
  const server = createServer((request, response) => {
    for (const [name, value] of Object.entries(ISOLATION_HEADERS)) response.setHeader(name, value);
    // The page carries the policy itself, but a worker takes its own from this header.
    response.setHeader('Content-Security-Policy', CONTENT_SECURITY_POLICY);
    response.setHeader('Vary', 'Accept-Encoding');
    if (request.headers.range) serveFile(request, response);
    else compress(request, response, () => serveFile(request, response));
  });

  return new Promise((resolve, reject) => {
    server.on('error', (error: NodeJS.ErrnoException) => {
      if (port === undefined && error.code === 'EADDRINUSE') server.listen(0, host);
      else {
        const cause = CAUSES[error.code ?? ''] ?? error.message;
        reject(new UnusableInput(`cannot listen on ${host} port ${port ?? PORT_DEFAULT}: ${cause}`));
      }
    });
    server.listen(port ?? PORT_DEFAULT, host, () => {
      const address = server.address();
      const listening = typeof address === 'object' ? address?.port : port;
      console.log(`Latchwork is running at http://${host.includes(':') ? `[${host}]` : host}:${listening}/`);
      resolve(0);
    });
  });
}

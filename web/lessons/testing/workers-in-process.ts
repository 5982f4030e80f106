/** Lets the labs' own stores run in Node: each worker is a fresh copy of its module, and its answers are cloned. */
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { vi } from 'vitest';

const loading = vi.hoisted(() => ({ exposed: null, last: Promise.resolve(), count: 0 }));

vi.mock('comlink', () => ({
  expose: (api) => Object.assign(loading, { exposed: api }),
  proxy: (callback) => callback,
  wrap: (worker) =>
    new Proxy(
      {},
      {
        get:
          (_, name) =>
          async (...given) =>
            structuredClone(await (await worker.api)[name](...given)),
      },
    ),
}));

vi.mock('../../workers/file-source', async () => {
  const { gunzipSync } = await import('node:zlib');
  const { bytesSource, isGzip } = await import('../../../engine/files/tablespace');
  return {
    async sourceOf(file) {
      const bytes = new Uint8Array(await file.arrayBuffer());
      return bytesSource(isGzip(bytes) ? gunzipSync(bytes) : bytes);
    },
  };
});

vi.stubGlobal(
  'Worker',
  class {
    constructor(url) {
      const path = `${fileURLToPath(url)}?copy=${loading.count++}`;
      this.api = loading.last.then(() => import(path)).then(() => loading.exposed);
      loading.last = this.api;
    }
    terminate() {}
  },
);

vi.stubGlobal('fetch', async (name) => new Response(readFileSync(new URL(`../../../public/${name}`, import.meta.url))));

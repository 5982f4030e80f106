import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';
import { CONTENT_SECURITY_POLICY, ISOLATION_HEADERS } from './engine/cli/headers.ts';
import { serviceWorker } from './vite.service-worker.config.ts';

/** In the page itself, so that it holds on any host. Hot reloading needs inline scripts, so only a build has it. */
const contentSecurityPolicy: Plugin = {
  name: 'content-security-policy',
  apply: 'build',
  transformIndexHtml: () => [
    {
      tag: 'meta',
      attrs: { 'http-equiv': 'Content-Security-Policy', content: CONTENT_SECURITY_POLICY },
      injectTo: 'head-prepend',
    },
  ],
};

/** Most visits open on the Pages lab. Named in the page, its code and its worker need not wait for the script that asks for them. */
const firstLabPreload: Plugin = {
  name: 'first-lab-preload',
  apply: 'build',
  transformIndexHtml(_, { bundle = {} }) {
    const chunks = Object.values(bundle).flatMap((each) =>
      each.type === 'chunk' && each.moduleIds.some((id) => /labs\/pages\/(lab\.ts|View\.tsx)$/.test(id)) ? [each] : [],
    );
    const scripts = chunks.map(({ fileName }) => fileName);
    const workers = chunks.flatMap(({ code }) => code.match(/worker-[\w-]+\.js/) ?? []);
    return [
      ...scripts.map((name) => ({ rel: 'modulepreload', href: `./${name}` })),
      ...workers.map((name) => ({ rel: 'prefetch', href: `./assets/${name}` })),
    ].map((attrs) => ({ tag: 'link', attrs, injectTo: 'head' }));
  },
};

export default defineConfig({
  root: 'web',
  base: './',
  publicDir: '../public',
  plugins: [react(), contentSecurityPolicy, firstLabPreload, serviceWorker],
  worker: {
    format: 'es',
    // V8 can fold a top-level `const`, but not the `var` that it would become.
    rolldownOptions: { output: { topLevelVar: false } },
  },
  server: { headers: ISOLATION_HEADERS },
  build: {
    outDir: '../dist/web',
    emptyOutDir: true,
    assetsInlineLimit: 0,
    license: { fileName: 'licenses.md' },
    // What the labs share would otherwise come as twenty small files, each of which costs a round trip.
    cssCodeSplit: false,
    rolldownOptions: {
      output: {
        codeSplitting: {
          groups: [
            { name: 'kit', test: /web[\\/](components|player|labs[\\/]kit)[\\/](?!.*SqlEditor)|node_modules[\\/]d3-/ },
          ],
        },
      },
    },
  },
});

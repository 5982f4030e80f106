import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';
import { CONTENT_SECURITY_POLICY } from './engine/cli/content-policy.ts';
import { ISOLATION_HEADERS } from './engine/cli/isolation-headers.ts';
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

export default defineConfig({
  root: 'web',
  base: './',
  publicDir: '../public',
  plugins: [react(), contentSecurityPolicy, serviceWorker],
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
  },
});

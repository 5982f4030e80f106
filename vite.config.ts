import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import { ISOLATION_HEADERS } from './engine/cli/isolation-headers.ts';

export default defineConfig({
  root: 'web',
  base: './',
  publicDir: '../public',
  plugins: [react()],
  worker: { format: 'es' },
  server: { headers: ISOLATION_HEADERS },
  build: { outDir: '../dist/web', emptyOutDir: true, assetsInlineLimit: 0, license: { fileName: 'licenses.md' } },
});

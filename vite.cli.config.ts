import { defineConfig } from 'vite';

// The command is bundled with its libraries, so an installed Latchwork has no dependencies.
export default defineConfig({
  publicDir: false,
  ssr: { noExternal: true },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist/cli',
    license: { fileName: 'licenses.md' },
    // Chunks lie beside the entry, so that each finds the app at ../web.
    rolldownOptions: {
      input: {
        latchwork: 'engine/cli/main.ts',
        'stress-worker': 'engine/cli/stress-worker.ts',
        'verify-worker': 'engine/cli/verify-worker.ts',
      },
      output: { chunkFileNames: '[name]-[hash].js', topLevelVar: false },
    },
  },
});

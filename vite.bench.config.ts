import { readdirSync } from 'node:fs';
import { defineConfig } from 'vite';

const workers = readdirSync('engine/bench').filter((name) => name.endsWith('-worker.ts'));

// Bundled as the command is, so that the same code is measured. Chunks and workers lie beside the entry.
export default defineConfig({
  publicDir: false,
  // Node cannot find the names that its CommonJS build exports.
  ssr: { noExternal: ['gifenc'] },
  build: {
    ssr: true,
    target: 'node20',
    outDir: '.bench',
    rolldownOptions: {
      input: {
        bench: 'e2e/bench/main.ts',
        compare: 'engine/compare/main.ts',
        'record-names': 'engine/compare/record-names.ts',
        film: 'e2e/bench/readme-film.ts',
        ...Object.fromEntries(workers.map((name) => [name.slice(0, -3), `engine/bench/${name}`])),
      },
      output: { chunkFileNames: '[name]-[hash].js', topLevelVar: false },
    },
  },
});

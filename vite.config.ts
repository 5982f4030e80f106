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

/**
 * Chevrotain's parser names parts of the toolkit that the engine never runs, and would bring them into every worker:
 * its lexer, its tree visitors and the checks of a grammar. These stand in for them.
 */
const UNUSED_PARTS: Readonly<Record<string, string>> = {
  'scan/lexer_public.js': 'export const Lexer = { NA: /NOT_APPLICABLE/ }, LexerDefinitionErrorType = {};',
  'cst/cst_visitor.js': 'export let createBaseSemanticVisitorConstructor, createBaseVisitorConstructorWithDefaults;',
  'grammar/checks.js': `export let validateLookahead, validateGrammar, validateRuleIsOverridden, validateNoLeftRecursion,
    validateEmptyOrAlternative, validateAmbiguousAlternationAlternatives, validateSomeNonEmptyLookaheadPath;
    validateRuleIsOverridden = () => [];`,
};

const withoutUnusedParts = (): Plugin => ({
  name: 'without-unused-parts',
  load: {
    filter: { id: /node_modules\/chevrotain\// },
    handler: (id) => UNUSED_PARTS[id.split('/').slice(-2).join('/')],
  },
});

export default defineConfig({
  root: 'web',
  base: './',
  publicDir: '../public',
  plugins: [react(), contentSecurityPolicy, serviceWorker],
  worker: {
    format: 'es',
    plugins: () => [withoutUnusedParts()],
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

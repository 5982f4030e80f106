/** The headers that the app is served with, by this command, by Vite and by the service worker. */

/** A browser gives a page SharedArrayBuffer only if it is served with these. */
export const ISOLATION_HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

/** Nothing may be loaded from, or sent to, another origin. The SQL editor writes its own style sheet, hence the one exception. */
export const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  ...['script', 'worker', 'connect', 'img', 'font'].map((kind) => `${kind}-src 'self'`),
  "style-src 'self' 'unsafe-inline'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

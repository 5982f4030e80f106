/** `npm run bench`. Those in this folder drive the production build in a browser; the rest need only the engine. */
import { main } from '../../engine/bench/run';

await main({
  inserts: () => import('../../engine/bench/inserts'),
  lookups: () => import('../../engine/bench/lookups'),
  mutex: () => import('../../engine/bench/mutex'),
  search: () => import('../../engine/bench/search'),
  events: () => import('../../engine/bench/events'),
  verify: () => import('../../engine/bench/verify'),
  dumps: () => import('../../engine/bench/dumps'),
  catalog: () => import('../../engine/bench/catalog'),
  'first-page': () => import('./first-page'),
  'first-visit': () => import('./first-visit'),
  frames: () => import('./frames'),
  scrubbing: () => import('./scrubbing'),
  'long-run': () => import('./long-run'),
});

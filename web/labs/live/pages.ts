import type { LivePage, LiveTree } from './worker';

const beneath = (page: LivePage): LivePage[] => [page, ...page.children.flatMap(beneath)];

/** Every page of the trees, with the leaves in key order. */
export const pagesIn = (trees: readonly LiveTree[]): LivePage[] =>
  trees.flatMap(({ root }) => (root ? beneath(root) : []));

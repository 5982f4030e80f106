import { useMemo, useSyncExternalStore } from 'react';
import { isLabName, type LabName } from '../labs/registry';

/** `packed` is the scene or the lesson that a link holds, and `preset` the ready scene that the address names. */
export type Route = { readonly isEmbedded: boolean; readonly packed: string | null } & (
  | { readonly kind: 'lab'; readonly lab: LabName; readonly preset: string | null }
  | { readonly kind: 'lessons'; readonly name: string; readonly isPreview: boolean }
  | { readonly kind: 'unknown' }
);

export function routeOf(hash: string): Route {
  const [path, query] = hash.replace(/^#\/?/, '').split('?');
  const [first, name = ''] = path.split('/');
  const given = new URLSearchParams(query);
  const isEmbedded = given.has('embed');
  if (first === 'lessons')
    return { kind: 'lessons', name, isEmbedded, isPreview: given.has('preview'), packed: given.get('lesson') };
  const lab = first || 'pages';
  return {
    isEmbedded,
    packed: given.get('scene'),
    ...(isLabName(lab) ? { kind: 'lab', lab, preset: name || null } : { kind: 'unknown' }),
  };
}

function onHashChange(notify: () => void): () => void {
  window.addEventListener('hashchange', notify);
  return () => window.removeEventListener('hashchange', notify);
}

export function useRoute(): Route {
  const hash = useSyncExternalStore(onHashChange, () => window.location.hash);
  return useMemo(() => routeOf(hash), [hash]);
}

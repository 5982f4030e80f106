import { type ComponentType, lazy, useSyncExternalStore } from 'react';

export interface Route {
  readonly hash: string;
  readonly name: string;
  readonly Lab: ComponentType;
}

export const PAGES: Route = { hash: '#/pages', name: 'Pages', Lab: lazy(() => import('../labs/pages/PagesLab')) };

export const ROUTES: readonly Route[] = [
  PAGES,
  { hash: '#/latches', name: 'Latches', Lab: lazy(() => import('../labs/latches/LatchesLab')) },
  { hash: '#/rwlocks', name: 'RW locks', Lab: lazy(() => import('../labs/rwlocks/RwLocksLab')) },
  { hash: '#/events', name: 'Events', Lab: lazy(() => import('../labs/events/EventsLab')) },
  {
    hash: '#/privileges',
    name: 'Privileges',
    Lab: lazy(() => import('../labs/privileges/PrivilegesLab')),
  },
  { hash: '#/servers', name: 'Servers', Lab: lazy(() => import('../labs/servers/ServersLab')) },
  { hash: '#/live', name: 'Live server', Lab: lazy(() => import('../labs/live/LiveLab')) },
];

function onHashChange(notify: () => void): () => void {
  window.addEventListener('hashchange', notify);
  return () => window.removeEventListener('hashchange', notify);
}

/** Undefined if the address names no lab. */
export function useRoute(): Route | undefined {
  const hash = useSyncExternalStore(onHashChange, () => window.location.hash);
  return ['', '#', '#/'].includes(hash) ? PAGES : ROUTES.find((route) => route.hash === hash);
}

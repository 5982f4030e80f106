import { type ComponentType, lazy } from 'react';
import type { LabName } from './keepers';

/** In the order of the top bar. A lab's route is `#/` and its name. */
export const LABS: Readonly<Record<LabName, { readonly title: string; readonly View: ComponentType }>> = {
  pages: { title: 'Pages', View: lazy(() => import('./pages/PagesLab')) },
  latches: { title: 'Latches', View: lazy(() => import('./latches/LatchesLab')) },
  rwlocks: { title: 'RW locks', View: lazy(() => import('./rwlocks/RwLocksLab')) },
  events: { title: 'Events', View: lazy(() => import('./events/EventsLab')) },
  privileges: { title: 'Privileges', View: lazy(() => import('./privileges/PrivilegesLab')) },
  servers: { title: 'Servers', View: lazy(() => import('./servers/ServersLab')) },
  live: { title: 'Live server', View: lazy(() => import('./live/LiveLab')) },
};

export const isLabName = (name: string): name is LabName => Object.hasOwn(LABS, name);

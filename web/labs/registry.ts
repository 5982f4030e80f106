/** The labs. Each is a line here and a folder of the same name, with a `lab.ts`, a `View.tsx` and a `worker.ts`. */
import { type ComponentType, lazy } from 'react';
import type { LabAdapter } from '../player/lab-adapter';
import type { Scene } from '../player/stored/scene-format';

export const LAB_GROUPS = ['Storage', 'Concurrency', 'Server'] as const;

interface LabEntry {
  readonly title: string;
  readonly group: (typeof LAB_GROUPS)[number];
  readonly about: string;
  /** Kinds of stored scene that it opens besides the one that has its name. */
  readonly opens?: readonly Scene['kind'][];
}

/** In the order of the menus. A lab's route is `#/` and its name. */
const ENTRIES = {
  pages: { title: 'Pages', group: 'Storage', about: 'How rows are kept in order and found again' },
  latches: { title: 'Latches', group: 'Concurrency', about: 'How threads take turns', opens: ['report'] },
  rwlocks: { title: 'RW locks', group: 'Concurrency', about: 'Many readers, or one writer', opens: ['arrivals'] },
  events: { title: 'Events', group: 'Server', about: 'Scheduled jobs when the clocks change' },
  privileges: { title: 'Privileges', group: 'Server', about: 'Why a statement is allowed or denied' },
  servers: { title: 'Remote servers', group: 'Server', about: 'Stored addresses of other databases' },
  live: { title: 'Live server', group: 'Server', about: 'All of it at once, on real threads' },
} as const satisfies Record<string, LabEntry>;

export type LabName = keyof typeof ENTRIES;

export const LABS: Readonly<Record<LabName, LabEntry>> = ENTRIES;
export const LAB_NAMES = Object.keys(LABS) as readonly LabName[];
export const isLabName = (name: string): name is LabName => Object.hasOwn(LABS, name);

export function labOf({ kind }: Scene): LabName {
  const lab = LAB_NAMES.find((name) => name === kind || LABS[name].opens?.includes(kind));
  if (!lab) throw new Error(`no lab opens a scene of the kind ${kind}`);
  return lab;
}

const ADAPTERS = import.meta.glob<{ readonly adapter: LabAdapter }>('./*/lab.ts');
const VIEWS = import.meta.glob<{ readonly default: ComponentType }>('./*/View.tsx');

export const adapterOf = async (lab: LabName): Promise<LabAdapter> => (await ADAPTERS[`./${lab}/lab.ts`]()).adapter;

const views = new Map<LabName, ComponentType>();

export function viewOf(lab: LabName): ComponentType {
  const view = views.get(lab) ?? lazy(VIEWS[`./${lab}/View.tsx`]);
  views.set(lab, view);
  return view;
}

/** Whose scene each lab holds. The user's own is put back when they come to the lab after a lesson. */
export const sceneOwners = new Map<LabName, 'user' | 'lesson'>();

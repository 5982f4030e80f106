/** The state of the Pages lab. It holds what the user asked for and what the engine last answered, and nothing derived. */
import { create } from 'zustand';
import { IDLE_QUEUE, type QueueState } from '../kit/command-queue';
import { createPlayer } from '../../player/player';
import type { Choice, FileSummary, PageRows, PagesFrame, PagesScene, PagesTimeline } from '../../workers/pages';
import type { Zoom } from './bytes/zoom';
import { PRESETS, type Preset, sceneOf } from './presets';
import type { SampleSetup } from './sample';

/** A thing that the user points at. It is lit in every panel. */
export interface Spot {
  readonly page: number;
  readonly origin?: number;
  readonly slot?: number;
  readonly byte?: number;
}

export interface OpenFile {
  readonly file: File;
  readonly summary: FileSummary;
  /** The text that the user gave as its definition. */
  readonly definition: string | null;
  /** Set for the file that comes with the app, which alone may be shared. */
  readonly sample: SampleSetup | null;
  /** The scene that was showing, to go back to. */
  readonly parked: PagesScene;
}

export interface PagesState extends QueueState {
  readonly preset: Preset;
  readonly scene: PagesScene;
  readonly open: OpenFile | null;
  readonly timeline: PagesTimeline | null;
  readonly frame: PagesFrame | null;
  readonly rows: PageRows | null;
  /** How much of a file has been verified, while it is being opened. */
  readonly progress: number | null;
  /** A page of that file, which is shown in place of `frame` meanwhile. */
  readonly preview: { readonly name: string; readonly frame: PagesFrame } | null;
  /** Names the scene or file that the frame belongs to. */
  readonly shown: string;
  readonly choice: Choice | null;
  readonly selected: Spot | null;
  readonly hovered: Spot | null;
  readonly zoom: Zoom;
  /** The text of the key field. */
  readonly key: string;
}

export const clockNow = (): number => Math.floor(Date.now() / 1000);

export const player = createPlayer();

export const usePages = create<PagesState>(() => ({
  preset: PRESETS[0],
  scene: sceneOf(PRESETS[0], clockNow()),
  open: null,
  timeline: null,
  frame: null,
  rows: null,
  progress: null,
  preview: null,
  shown: '',
  choice: null,
  selected: null,
  hovered: null,
  zoom: 'Whole page',
  key: '',
  ...IDLE_QUEUE,
}));

/** How many actions have begun by a position. Acting there keeps those and branches off from the rest. */
export function actionsBegun(timeline: PagesTimeline | null, position: number): number {
  const actions = timeline?.actions ?? [];
  let [low, high] = [0, actions.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (actions[middle].start < position || actions[middle].end <= position) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function hover(hovered: Spot | null): void {
  usePages.setState({ hovered });
}

/** Selecting a row of a table also puts its key in the key field. */
export function select(selected: Spot): void {
  const { frame, key } = usePages.getState();
  const page = frame?.panes.find(({ id }) => id.number === selected.page);
  const record = page?.listed.find(({ origin, role }) => origin === selected.origin && role === 'listed');
  const first = page?.isClustered ? record?.fields[0]?.value : undefined;
  usePages.setState({ selected, key: first && /^-?\d+$/.test(first) ? first : key });
}

/** What the user has chosen to look at. It is the lab's own state, beside the scene and the playhead. */
import { createHover } from '../kit/hover';
import type { PagesPreset, SampleSetup } from './presets';
import type { Choice, FileSummary, PagesScene } from './worker';

export const LEVELS = ['Tree', 'Page', 'Bytes'] as const;
type Level = (typeof LEVELS)[number];

/** The distances from which the bytes can be seen. */
export const ZOOMS = ['Whole page', 'Records', 'Hex'] as const;
export type Zoom = (typeof ZOOMS)[number];

export const COLOURINGS = ['type', 'index', 'fill'] as const;
export type Colouring = (typeof COLOURINGS)[number];

/** A thing that the user points at. It is lit wherever it is drawn. */
export interface Spot {
  readonly page: number;
  readonly origin?: number;
  readonly slot?: number;
  readonly byte?: number;
}

export interface OpenFile {
  readonly file: File;
  readonly summary: FileSummary;
  /** The text that was given as its definition. */
  readonly definition: string | null;
  /** Set for the file that comes with the app, which alone may be shared. */
  readonly sample: SampleSetup | null;
  /** The scene that was showing, to go back to. */
  readonly parked: {
    readonly scene: PagesScene;
    readonly preset: PagesPreset | null;
    readonly position: number;
  } | null;
}

export interface PagesView {
  readonly open: OpenFile | null;
  readonly choice: Choice | null;
  readonly selected: Spot | null;
  /** Null leaves the level to the lesson, or else to the shape of the table. */
  readonly level: Level | null;
  readonly zoom: Zoom;
  readonly colouring: Colouring;
}

export const FIRST_VIEW: PagesView = {
  open: null,
  choice: null,
  selected: null,
  level: null,
  zoom: 'Whole page',
  colouring: 'type',
};

/** Two tables can have a page of the same number, so what is pointed at also names its tablespace. */
export type Place = Spot & { readonly space: number };

export const hover = createHover<Place>();

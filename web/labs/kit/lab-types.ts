/** What a lab tells `createLab`, and what it gets. `Api` is its worker's session, and `View` is its own state. */
import type { StoreApi, UseBoundStore } from 'zustand';
import type { Captured, Facts, LabAdapter, Preset } from '../../player/lab-adapter';
import type { Course, Player } from '../../player/player';
import type { Scene, SceneOf } from '../../player/stored/scene-format';
import type { EngineWorker, FrameOf, QueryFor, SceneFor, Session, TimelineOf } from '../../workers/engine-worker';
import type { CommandQueue } from './command-queue';
import type { Narration, Span } from './projector';

/** Two frames, with the scene and the timeline that they were taken from. At position 0 the two are one. */
export interface Step<Api extends Session> extends Span {
  readonly scene: SceneFor<Api>;
  readonly timeline: TimelineOf<Api>;
  readonly before: FrameOf<Api>;
  readonly after: FrameOf<Api>;
}

export interface LabState<Api extends Session, View, Ready> {
  /** The ready scene that this one began as. */
  readonly preset: Ready | null;
  /** What the menu calls a scene that is not a ready one, such as a file. */
  readonly title: string | null;
  readonly scene: SceneFor<Api> | null;
  readonly timeline: TimelineOf<Api> | null;
  /** The step at the playhead. The picture's own is another while it runs backwards. */
  readonly step: Step<Api> | null;
  readonly view: View;
}

type PositionIn<Api extends Session> = number | ((timeline: TimelineOf<Api>) => number);

/** A scene to play, and how to show it. */
export interface Staging<Api extends Session, View> {
  readonly scene: SceneFor<Api>;
  /** Where the playhead is put. A stored scene's own position is the default for it, and 0 for any other. */
  readonly position?: PositionIn<Api>;
  /** Where it then plays to. */
  readonly playTo?: PositionIn<Api>;
  readonly view?: Partial<View>;
  /** Makes it a new scene of that name, such as a file's, which is none of the ready ones. */
  readonly title?: string;
}

type Eventually<Value> = Value | Promise<Value>;

export interface LabDesign<Api extends Session, View, Ready extends Preset, Kind extends Scene['kind']> {
  readonly kinds: readonly Kind[];
  readonly presets: readonly Ready[];
  readonly view: View;
  worker(): Worker;
  courseOf(timeline: TimelineOf<Api>): Course;
  /** What the frames depend on besides the position. They are fetched again when its JSON changes. */
  query?(view: View): QueryFor<Api>;
  narrate(step: Step<Api>, view: View): Narration;
  fromPreset(preset: Ready): Eventually<Staging<Api, View>>;
  /** May throw, with a reason that reads well after "cannot be opened:". */
  fromStored(stored: SceneOf<Kind>): Eventually<Staging<Api, View>>;
  toStored(state: LabState<Api, View, Ready>, position: number): Captured | null;
  facts(position: number): Promise<Facts>;
  /** Ends work that runs outside the session's worker, when the user presses Stop. */
  onStop?(): void;
  /** Gives a fresh worker what it needs, such as an open file, before the scene is played in it again. */
  restore?(): Promise<void>;
}

export interface Lab<Api extends Session, View, Ready extends Preset> extends CommandQueue {
  readonly use: UseBoundStore<StoreApi<LabState<Api, View, Ready>>>;
  readonly player: Player;
  readonly engine: EngineWorker<Api>;
  readonly adapter: LabAdapter;
  /** The step in the picture. It changes once a step, so layouts belong in a `useMemo` on it. */
  useStep(): Step<Api> | null;
  /** How far that step has got, from 0 to 1. It changes at every animation frame. */
  useProgress(): number;
  narrate(step: Step<Api>, view: View): Narration;
  setView(change: Partial<View>): void;
  frameAt(position: number): Promise<FrameOf<Api>>;
  /** For use inside a command: plays a scene and shows it. With a ready scene, it is a new scene of that name. */
  show(staging: Staging<Api, View>, preset?: Ready): Promise<TimelineOf<Api>>;
  /** Shows a frame that has no position, such as a sample of real threads. The picture glides there from the last one. */
  stream(frame: FrameOf<Api>, milliseconds: number): void;
  stop(): void;
}

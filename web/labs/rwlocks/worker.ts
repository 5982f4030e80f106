/** The worker of the side-by-side scenes. The stepped scenes and real threads run in the Latches lab's kind of worker. */
import { expose } from 'comlink';
import { type ArrivalsFrame, ArrivalsSession as Session } from '../../../engine/scenes/rwlocks/index';
import type { RaceSample } from '../latches/worker';

export type {
  Arrival,
  ArrivalsTimeline,
  LatchView,
  StageView,
  ThreadView,
  Visit,
} from '../../../engine/scenes/rwlocks/index';

export interface ArrivalsSession extends Session {
  /** A frame of real threads has a sample of each lock. */
  frame(position: number): ArrivalsFrame & { readonly samples?: readonly RaceSample[] };
}

expose(new Session());

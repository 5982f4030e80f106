/** All that the picture of one step needs besides its progress. */
import type { Size } from '../../../components/hooks/useSize';
import type { Step } from '../../kit/lab-types';
import { type Plot, plotOf } from '../plot';
import type { PrivilegesFrame, PrivilegesSession } from '../worker';
import { cartOf } from './cart';
import { type Errand, errandsOf, type Moment } from './errands';
import { type Geometry, geometryOf } from './geometry';
import { huesOf } from './holders';
import { type Remark, remarkOf } from './remark';
import { layOutShelves } from './shelves';

export interface Staging {
  readonly geometry: Geometry;
  readonly plot: Plot;
  readonly from: Moment;
  readonly to: Moment;
  readonly errands: readonly Errand[];
  readonly remark: Remark | null;
  hueOf(holder: string | undefined): number;
}

/** What each moving part of the picture is drawn from. */
export interface Moving {
  readonly staging: Staging;
  readonly progress: number;
}

export function stagingOf(step: Step<PrivilegesSession>, connection: string, size: Size): Staging {
  const geometry = geometryOf(size);
  const momentOf = (frame: PrivilegesFrame): Moment => ({
    frame,
    shelves: layOutShelves(frame, connection, geometry),
    cart: cartOf(frame, step.scene.moves.at(0)?.connection ?? connection, geometry),
  });
  const [from, to] = [momentOf(step.before), momentOf(step.after)];
  const plot = plotOf(step.before, step.after);
  const errands = errandsOf(plot, to, geometry);
  const remark = remarkOf(plot, errands, to, geometry);
  return { geometry, plot, from, to, errands, remark, hueOf: huesOf(step.timeline.holders) };
}

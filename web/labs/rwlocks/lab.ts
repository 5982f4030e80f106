/** The RW locks lab: the same arrivals at both locks, or one kind of lock step by step. */
import { combineLabs } from '../kit/combine-labs';
import { lab as arrivals } from './arrivals/lab';
import { lab as stepped } from './stepped/lab';

/** @public The registry loads this by its path, which knip cannot follow. */
export const { adapter, useActive } = combineLabs(arrivals.adapter, stepped.adapter);

// Loading puts an event into the queue, at the run that the rule plans for it.
import type { Memory } from '../../threads/memory';
import { plan } from '../../time/schedule';
import type { Server } from '../session/server';
import { enqueue, type QueueEntry } from './queue';
import { type EventRow, nameOf, requireSchedule } from './table';

type Occasion = 'alter' | 'other';

/**
 * An event with no next run is still queued, and so runs once more, if the rule failed at the 2038 limit or if the
 * occasion is an ALTER. Otherwise it is left out, and its row goes on reading ENABLED.
 */
export function load(memory: Memory, entry: Omit<QueueEntry, 'at'>, now: number, occasion: Occasion = 'other'): void {
  const { schedule, lastExecuted } = entry;
  const planned = plan(schedule, Math.floor(now), lastExecuted);
  if (planned === 'finished' && occasion !== 'alter') return;
  const atOnce = schedule.kind === 'at' ? schedule.at : Math.floor(now);
  enqueue(memory, { ...entry, at: typeof planned === 'number' ? planned : atOnce });
}

/** Throws if the row cannot be read, whatever its status. */
export function loadRow({ memory, systemZone }: Server, row: EventRow, now: number, occasion?: Occasion): void {
  const schedule = requireSchedule(row, systemZone);
  const entry = {
    ...nameOf(row),
    schedule,
    preserve: row.on_completion === 'PRESERVE',
    lastExecuted: row.last_executed,
  };
  if (row.status === 'ENABLED') load(memory, entry, now, occasion);
}

/** What the keyboard does in the picture: all that a pointer can. */

import type { KeyboardEvent } from 'react';
import { clamp } from '../../kit/motion';
import { centreOn, inView, selectRun } from '../commands';
import { lab } from '../lab';

const ZOOM_FACTOR = 2;
const PAN_SHARE = 0.2;

function move(share: number, factor: number): void {
  const { from, to } = inView().window;
  centreOn((from + to) / 2 + share * (to - from), factor * (to - from));
}

/** Chooses the run of the event above or below that is nearest to the clock, or to the middle of a window without it. */
function chooseRow(by: number, onRow: (row: number) => void): void {
  const [{ step, view }, { from, to }] = [lab.use.getState(), inView().window];
  if (!step || step.after.events.length === 0) return;
  const { events, clock } = step.after;
  const row = clamp(events.findIndex(({ event }) => event === view.selected?.event) + by, 0, events.length - 1);
  const instant = clock >= from && clock <= to ? clock : Math.round((from + to) / 2);
  selectRun({ event: events[row].event, instant, which: 'nearest' });
  onRow(row);
}

export function onPictureKey(event: KeyboardEvent, onRow: (row: number) => void): void {
  const actions: Readonly<Record<string, () => void>> = {
    '+': () => move(0, 1 / ZOOM_FACTOR),
    '=': () => move(0, 1 / ZOOM_FACTOR),
    '-': () => move(0, ZOOM_FACTOR),
    ArrowLeft: () => move(-PAN_SHARE, 1),
    ArrowRight: () => move(PAN_SHARE, 1),
    ArrowUp: () => chooseRow(-1, onRow),
    ArrowDown: () => chooseRow(1, onRow),
  };
  if (!Object.hasOwn(actions, event.key) || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  actions[event.key]();
}

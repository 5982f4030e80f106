/** The ready scenes in which one kind of lock is taken step by step. */
import { once, type SteppingPreset, until } from '../../latches/stepping/preset';

export const STEPPED_PRESETS: readonly SteppingPreset[] = [
  {
    id: 'prlock',
    title: 'The prlock, step by step',
    note: 'Round readers may share the room; a square writer needs it alone. Watch who hangs the key back, and who keeps it.',
    setup: { scenario: 'prlock', faults: [], threads: 4, rounds: 1 },
    show: [once(1), until(0), once(3), until(1), until(3), once(0), until(2), until(0), until(2)],
  },
  {
    id: 'rw-latch',
    title: 'The rw-latch, step by step',
    note: 'Round readers may share the room; a square writer needs it alone. Watch the door when a writer finds a reader inside.',
    setup: { scenario: 'rw-latch', faults: [], threads: 4, rounds: 1 },
    show: [once(1), until(2), until(3), until(1), until(2), until(3), until(0)],
  },
  {
    id: 'uncontended',
    title: 'The cost of a write',
    note: 'One writer has the prlock to itself. Count how often it takes the key, and how many signals it sends.',
    setup: { scenario: 'prlock', faults: [], threads: 1, rounds: 1 },
    show: [until(0)],
  },
  {
    id: 'detector',
    title: 'Why prefer readers',
    note: 'Round deadlock detectors read A and B in opposite orders. These prlocks have been made to prefer writers.',
    setup: { scenario: 'mdl-detector', faults: ['writer-preference'], threads: 4, rounds: 1 },
    show: 'explore',
  },
  {
    id: 'destroy',
    title: 'Destroy after unlock',
    note: 'The last thread to finish destroys the lock. Here threads hang the key back first, and send their signal afterwards.',
    setup: { scenario: 'prlock-destroy', faults: ['signal-after-release'], threads: 3, rounds: 1 },
    show: 'explore',
  },
  {
    id: 'while',
    title: '“while”, not “if”',
    note: 'Here a woken writer does not look for readers again. Watch what happens between the signal and its next step.',
    setup: { scenario: 'prlock', faults: ['if-instead-of-while'], threads: 4, rounds: 1 },
    show: 'explore',
  },
  {
    id: 'recursive-s',
    title: 'Never take S twice',
    note: 'A reader that is already inside the rw-latch asks to read (S) again. Watch who comes between its two requests.',
    setup: { scenario: 'rw-latch', faults: ['recursive-s'], threads: 2, rounds: 1 },
    show: 'explore',
  },
];

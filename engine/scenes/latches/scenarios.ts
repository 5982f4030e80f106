/** The scenarios: which latches there are, and what each thread does with them. */
import type { Mode } from '../../latches/layout';
import { LEVEL } from '../../latches/levels';

/** An ideal latch is a real rw-latch whose lock and unlock are each taken as one step. */
export type LatchKind = 'mutex' | 'rw-latch' | 'prlock' | 'ideal';

export interface LatchDesign {
  readonly name: string;
  readonly kind: LatchKind;
  readonly level: number;
}

export interface Operation {
  readonly verb: 'lock' | 'unlock' | 'critical' | 'count' | 'destroy';
  readonly latch: string;
  readonly mode: Mode;
  /** Done only by the thread whose `count` was the last of the run. */
  readonly ifLast?: true;
}

export interface Role {
  readonly name: string;
  readonly operations: readonly Operation[];
}

/** Changes to what the threads do, as against changes to the latches themselves. */
export type ProgramFault =
  | 'sweep'
  | 'recursive-s'
  | 's-to-x-upgrade'
  | 'revisit'
  | 'latch-order-inverted'
  | 'all-inverted'
  | 'leaf-before-tree'
  | 'siblings-right-to-left';

export interface Scenario {
  readonly latches: readonly LatchDesign[];
  /** Thread n plays role n, starting again from the first when the roles run out. */
  roles(has: (fault: ProgramFault) => boolean): readonly Role[];
}

const VERBS = {
  S: 'lock',
  X: 'lock',
  s: 'unlock',
  x: 'unlock',
  work: 'critical',
  count: 'count',
  destroy: 'destroy',
} as const;

/** "S tree" locks and "s tree" unlocks; "last" in front means only the last to count. */
export function role(name: string, program: string): Role {
  const operations = program.split(', ').map((text): Operation => {
    const [verb, latch] = text.replace('last ', '').split(' ') as [keyof typeof VERBS, string];
    const mode = verb.toUpperCase() === 'S' ? 'S' : 'X';
    return { verb: VERBS[verb], latch, mode, ...(text.startsWith('last ') && { ifLast: true }) };
  });
  return { name, operations };
}

export const RW_LATCH_DESIGN: LatchDesign = { name: 'latch', kind: 'rw-latch', level: LEVEL.INDEX_TREE };
export const prlockDesign = (name = 'lock'): LatchDesign => ({ name, kind: 'prlock', level: LEVEL.LEVEL_NONE });

const writer = (latch: string): Role => role('writer', `X ${latch}, x ${latch}`);
const reader = (latch: string): Role => role('reader', `S ${latch}, s ${latch}`);
const writerAmongReaders = (latch: LatchDesign): Scenario => ({
  latches: [latch],
  roles: () => [writer(latch.name), reader(latch.name), reader(latch.name), reader(latch.name)],
});

const TEAR_DOWN = 'last X lock, last x lock, last destroy lock';

function insert(leaf: string, isInverted: boolean): Role {
  const descend = `S tree, X ${leaf}, s tree`;
  return role('insert', `${isInverted ? `X log, ${descend}` : `${descend}, X log`}, x log, x ${leaf}`);
}

export const SCENARIOS = {
  mutex: {
    latches: [{ name: 'mutex', kind: 'mutex', level: LEVEL.BUF_POOL }],
    roles: () => [role('worker', 'X mutex, work mutex, x mutex')],
  },
  'rw-latch': {
    latches: [RW_LATCH_DESIGN],
    roles(has) {
      const twice = has('recursive-s') ? role('reader', 'S latch, S latch, s latch, s latch') : reader('latch');
      const second = has('s-to-x-upgrade') ? role('reader', 'S latch, X latch, x latch, s latch') : twice;
      return [role('nested writer', 'X latch, X latch, x latch, x latch'), second, writer('latch'), reader('latch')];
    },
  },
  prlock: { latches: [prlockDesign()], roles: () => [writer('lock'), reader('lock')] },
  'prlock-destroy': {
    latches: [prlockDesign()],
    roles: () => [
      role('writer', `X lock, count lock, x lock, ${TEAR_DOWN}`),
      role('reader', `S lock, count lock, s lock, ${TEAR_DOWN}`),
    ],
  },
  'mdl-detector': {
    latches: [prlockDesign('A'), prlockDesign('B')],
    roles: (has) => [
      role('detector', has('revisit') ? 'S A, S A, s A, s A' : 'S A, S B, s B, s A'),
      writer('A'),
      role('detector', 'S B, S A, s A, s B'),
      writer('B'),
    ],
  },
  'latch-order': {
    latches: [
      { name: 'tree', kind: 'ideal', level: LEVEL.INDEX_TREE },
      { name: 'left', kind: 'ideal', level: LEVEL.TREE_NODE },
      { name: 'right', kind: 'ideal', level: LEVEL.TREE_NODE },
      { name: 'log', kind: 'ideal', level: LEVEL.LOG },
    ],
    roles(has) {
      const pages = 'X tree, X left, X right';
      const taken = has('latch-order-inverted') || has('all-inverted') ? `X log, ${pages}` : `${pages}, X log`;
      const [first, second] = has('siblings-right-to-left') ? ['right', 'left'] : ['left', 'right'];
      return [
        role('split', `${taken}, x log, x right, x left, x tree`),
        has('leaf-before-tree')
          ? role('insert', 'S tree, X right, s tree, X tree, X log, x log, x tree, x right')
          : insert('right', has('all-inverted')),
        role('scan', `S tree, S ${first}, s tree, S ${second}, s ${first}, s ${second}`),
        insert('left', has('all-inverted')),
      ];
    },
  },
  'prlock-crowd': writerAmongReaders(prlockDesign()),
  'rw-latch-crowd': writerAmongReaders(RW_LATCH_DESIGN),
} as const satisfies Record<string, Scenario>;

export type ScenarioName = keyof typeof SCENARIOS;

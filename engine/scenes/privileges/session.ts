/** Plays scenes of the Privileges lab and serves their frames. */
import { assert } from '../../threads/assert';
import { type LoggedStatement, logged, statementsOf } from '../script-log';
import { adviseOn, denialIn } from './advice';
import { ADMIN, type Move, type PrivilegesScene } from './scene';
import { type Happening, playMoves, type Stage, setStage } from './stage';
import { named, type PhaseView, type StateView, viewState } from './views';

export interface CheckView {
  readonly move: Move;
  /** The move's place in the scene. */
  readonly index: number;
  readonly phases: readonly PhaseView[];
  readonly isOver: boolean;
}

export interface PrivilegesFrame {
  readonly state: StateView;
  readonly before: StateView;
  /** What has just got further, and its answer if it has ended. Null at the start. */
  readonly move: Move | null;
  readonly answered: LoggedStatement | null;
  readonly check: CheckView | null;
  /** The last connection other than root's to have acted. */
  readonly lastUser: string | null;
  /** For a denied statement, the steps after which it passed on a copy, or null if none did. */
  readonly advice?: readonly Move[] | null;
  /** How many of the scene's moves have begun. */
  readonly begun: number;
}

export interface PrivilegesTimeline {
  /** For each position, the move that it belongs to, or -1. */
  readonly moves: readonly number[];
  readonly landmarks: readonly number[];
  /** The positions at which a check has only found that its object is in no internal schema. */
  readonly formalities: readonly number[];
  /** Every account and role, in the order in which they first appear. */
  readonly holders: readonly string[];
  readonly problems: Stage['problems'];
}

interface Moment {
  readonly happening: Happening | null;
  readonly state: StateView;
  advice?: PrivilegesFrame['advice'];
}

function isFormality(happening: Happening | null): boolean {
  const latest = happening?.answer === null ? happening.check.events.at(-1) : undefined;
  return latest?.phase === 'internal' && latest.record.internal === null;
}

const holdersIn = ({ accounts }: StateView): string[] => accounts.map(({ name }) => name);

export class PrivilegesSession {
  private current: { readonly scene: PrivilegesScene; readonly moments: readonly Moment[] } | null = null;

  play(scene: PrivilegesScene): PrivilegesTimeline {
    const stage = setStage(scene);
    const moments: Moment[] = [{ happening: null, state: viewState(stage) }];
    for (const happening of playMoves(stage, scene.moves)) {
      moments.push({ happening, state: happening.answer ? viewState(stage) : moments[moments.length - 1].state });
    }
    this.current = { scene, moments };
    return {
      moves: moments.map(({ happening }) => happening?.move ?? -1),
      landmarks: moments.flatMap(({ happening }, position) => (happening?.answer ? [position] : [])),
      formalities: moments.flatMap(({ happening }, position) => (isFormality(happening) ? [position] : [])),
      holders: [...new Set([...new Set(moments.map(({ state }) => state))].flatMap(holdersIn))],
      problems: stage.problems,
    };
  }

  split(script: string): string[] {
    return statementsOf(script);
  }

  frame(position: number): PrivilegesFrame {
    assert(this.current, 'no scene is being played');
    const { scene, moments } = this.current;
    const moment = moments[position];
    const { happening, state } = moment;
    const before = moments[position - 1]?.state ?? state;
    if (!happening) return { state, before, move: null, answered: null, check: null, lastUser: null, begun: 0 };

    const { check, answer } = happening;
    const move = scene.moves[happening.move];
    const begun = 1 + Math.max(...moments.slice(0, position + 1).map((each) => each.happening?.move ?? -1));
    if (move.kind === 'sql' && answer?.error && check.isOver && denialIn(check.events) && !('advice' in moment)) {
      moment.advice = adviseOn({ ...scene, moves: scene.moves.slice(0, begun) }, move);
    }
    return {
      state,
      before,
      move,
      begun,
      advice: moment.advice,
      answered: answer && logged(move.kind === 'sql' ? move.text : `connect as ${move.login.user}`, answer),
      lastUser: scene.moves.slice(0, begun).findLast(({ connection }) => connection !== ADMIN)?.connection ?? null,
      check: {
        move: scene.moves[check.move],
        index: check.move,
        phases: check.events.map(named),
        isOver: check.isOver,
      },
    };
  }
}

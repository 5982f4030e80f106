/** The driver that runs all threads in one worker, a step at a time, in whatever order its caller picks. */
import { assert } from './assert';
import { isReady, performStep, type Step, type Task, type Thread } from './thread';

export interface Program {
  readonly thread: Thread;
  readonly task: Task<unknown>;
}

interface TakenStep extends Step {
  readonly thread: number;
  readonly result: number;
}

export interface Stepper {
  /** The step that a thread will take next, or null once it has finished. */
  pending(thread: number): Step | null;
  /** Whether a thread's next step is possible now. */
  canStep(thread: number): boolean;
  /** The threads for which it is. */
  runnable(): number[];
  finished(): boolean;
  step(thread: number): TakenStep;
}

export function createStepper(programs: readonly Program[]): Stepper {
  const advance = ({ task }: Program, result: number): Step | null => {
    const next = task.next(result);
    return next.done ? null : next.value;
  };
  for (const { thread } of programs) thread.fastPaths = false;
  const pending = programs.map((program) => advance(program, 0));
  const canStep = (index: number): boolean => {
    const step = pending[index];
    return step != null && isReady(programs[index].thread, step);
  };
  return {
    pending: (index) => pending[index],
    canStep,
    runnable: () => [...programs.keys()].filter(canStep),
    finished: () => pending.every((step) => step === null),
    step(index) {
      const step = pending[index];
      assert(step && canStep(index), `thread ${index} cannot take a step now`);
      const result = performStep(programs[index].thread, step);
      pending[index] = advance(programs[index], result);
      return { ...step, thread: index, result };
    },
  };
}

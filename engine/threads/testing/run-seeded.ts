/** Steps threads in a seeded order until none can go on: all have finished, or the rest are blocked. */
export function runSeeded(stepper, random, afterStep) {
  for (let runnable = stepper.runnable(); runnable.length > 0; runnable = stepper.runnable()) {
    const taken = stepper.step(runnable[random(runnable.length)]);
    afterStep?.(taken);
  }
}

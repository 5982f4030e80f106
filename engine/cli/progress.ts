const QUIET_MILLISECONDS = 300;
const BAR_COLUMNS = 30;

interface Progress {
  update(done: number): void;
  end(): void;
}

/** A bar on standard error, drawn only on a terminal and only once the work has proved slow. */
export function startProgress(label: string, total: number): Progress {
  let drawnAt = performance.now();
  let isDrawn = false;
  return {
    update(done) {
      if (!process.stderr.isTTY || performance.now() - drawnAt < QUIET_MILLISECONDS) return;
      const share = Math.min(1, done / total);
      const bar = '█'.repeat(Math.round(share * BAR_COLUMNS)).padEnd(BAR_COLUMNS, '░');
      process.stderr.write(`\r${label} ${bar} ${Math.round(share * 100)}%`);
      drawnAt = performance.now();
      isDrawn = true;
    },
    end() {
      if (isDrawn) process.stderr.write('\r\x1b[K');
    },
  };
}

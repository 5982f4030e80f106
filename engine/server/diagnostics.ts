import type { Warning } from './answer';
import type { SqlError } from './errors';

const WARNINGS_KEPT_MAX = 64;

/** The warnings and notes of one statement. */
export class Diagnostics {
  readonly warnings: Warning[] = [];
  /** How many were raised, kept or not. */
  count = 0;
  /** Strict mode: while a statement stores values, a warning fails it. */
  strict = false;

  /** Returns null, the value of most operations that warn. */
  warn(condition: SqlError): null {
    if (this.strict) throw condition;
    this.add('Warning', condition);
    return null;
  }

  note(condition: SqlError): void {
    this.add('Note', condition);
  }

  /** IF EXISTS and IF NOT EXISTS turn an error into a note. */
  failUnless(excused: boolean, condition: SqlError): void {
    if (!excused) throw condition;
    this.note(condition);
  }

  /** Runs something whose warnings are none of the user's business. */
  silently<Result>(work: () => Result): Result {
    const { strict, count } = this;
    this.strict = false;
    try {
      return work();
    } finally {
      Object.assign(this, { strict, count });
      this.warnings.splice(count);
    }
  }

  private add(level: Warning['level'], { code, message }: SqlError): void {
    if (this.count++ < WARNINGS_KEPT_MAX) this.warnings.push({ level, code, message });
  }
}

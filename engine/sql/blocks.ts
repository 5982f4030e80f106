// The body of an event or a routine may hold semicolons of its own. This follows its blocks word by word, without
// parsing it, to tell which semicolon ends the whole statement.

const DEFINITION =
  /^(CREATE|ALTER) (OR REPLACE )?(DEFINER .* )?(AGGREGATE )?(EVENT|PROCEDURE|FUNCTION|TRIGGER|PACKAGE) $/;
const HEAD_WORDS_MAX = 20;
const BEFORE_STATEMENT = [';', ':', 'DO', 'BEGIN', 'THEN', 'ELSE', 'LOOP', 'REPEAT', 'ROW'];
const BEFORE_COLUMN = ['.', ',', '(', '=', '<', '>', '@', 'SET', 'SELECT', 'WHERE', 'AND', 'OR', 'BY', 'AS'];
const BLOCK_STATEMENTS = ['IF', 'CASE', 'LOOP', 'WHILE', 'REPEAT', 'FOR'];

export class Blocks {
  /** Whether the statement defines a stored program. No other has blocks. */
  isDefinition = false;
  private readonly head: string[] = [];
  private readonly open: string[] = [];
  private previous = '';
  private startsStatement = false;

  get isOpen(): boolean {
    return this.open.length > 0;
  }

  /** Takes each word, quoted text and mark of one statement in turn. */
  hear(piece: string): void {
    if (this.isDefinition) this.follow(piece.toUpperCase());
    else if (this.head.length < HEAD_WORDS_MAX) {
      this.head.push(`${piece.toUpperCase()} `);
      this.isDefinition = DEFINITION.test(this.head.join(''));
    }
  }

  private follow(word: string): void {
    const { open, previous, startsStatement } = this;
    const inner = open.at(-1);
    if (word === 'END') {
      if (previous !== '.' && (startsStatement || inner === 'expression' || inner === 'REPEAT')) open.pop();
    } else if (word === 'BEGIN') {
      if (!BEFORE_COLUMN.includes(previous)) open.push(word);
    } else if (startsStatement && BLOCK_STATEMENTS.includes(word)) {
      open.push(word);
    } else if (word === 'CASE' && previous !== 'END') {
      open.push('expression');
    }
    // DO is also a statement, and REPEAT a function; neither is followed by a statement then.
    const isImpostor = word === 'DO' ? startsStatement : word === 'REPEAT' && !startsStatement;
    this.startsStatement = BEFORE_STATEMENT.includes(word) && !isImpostor && open.at(-1) !== 'expression';
    this.previous = word;
  }
}

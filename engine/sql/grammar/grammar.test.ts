import { expect, it } from 'vitest';
import { buildParser } from './rules';
import './statements';

it("passes Chevrotain's checks of the lexer and the grammar", () => {
  // The first build gathers the keywords, which the checks must know.
  buildParser(false);
  expect(() => buildParser(true)).not.toThrow();
});

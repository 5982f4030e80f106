import { expect, it } from 'vitest';
import { checkGrammar } from './parser';
import './statements';

it("passes Chevrotain's checks of the lexer and the grammar", () => {
  expect(checkGrammar).not.toThrow();
});

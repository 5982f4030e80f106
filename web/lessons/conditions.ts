/** What a lesson asks of the facts that a lab reads from its engine. */
import * as v from 'valibot';
import type { Facts, FactValue } from '../player/lab-adapter';

const value = v.union([v.string(), v.number(), v.boolean()], 'Expected text, a number, true or false');

export const TEST_FIELDS = {
  is: v.optional(value),
  not: v.optional(value),
  atLeast: v.optional(v.number()),
  atMost: v.optional(v.number()),
  has: v.optional(v.string()),
  lacks: v.optional(v.string()),
};

export type Test = v.InferOutput<v.ObjectSchema<typeof TEST_FIELDS, undefined>>;

export const isTest = (test: Test): boolean => Object.keys(TEST_FIELDS).some((field) => field in test);

export const CONDITION = v.pipe(
  v.strictObject({ fact: v.string(), ...TEST_FIELDS }),
  v.check((test) => isTest(test), `Expected one of ${Object.keys(TEST_FIELDS).join(', ')}`),
);

export type Condition = v.InferOutput<typeof CONDITION>;

export function factText(fact: FactValue): string {
  if (typeof fact === 'boolean') return fact ? 'yes' : 'no';
  return typeof fact === 'object' ? fact.join(', ') || 'none' : String(fact);
}

/** A list has its items, and a text has its parts. A fact that the lab does not have passes no test. */
export function passes(fact: FactValue | undefined, { is, not, atLeast, atMost, has, lacks }: Test): boolean {
  if (fact === undefined) return false;
  const contains = (part: string): boolean =>
    typeof fact === 'object' ? fact.includes(part) : factText(fact).toLowerCase().includes(part.toLowerCase());
  return (
    (is === undefined || factText(fact) === factText(is)) &&
    (not === undefined || factText(fact) !== factText(not)) &&
    (atLeast === undefined || Number(fact) >= atLeast) &&
    (atMost === undefined || Number(fact) <= atMost) &&
    (has === undefined || contains(has)) &&
    (lacks === undefined || !contains(lacks))
  );
}

export const factNamed = (facts: Facts, name: string): FactValue | undefined =>
  Object.hasOwn(facts, name) ? facts[name] : undefined;

export const allHold = (conditions: readonly Condition[], facts: Facts): boolean =>
  conditions.every((condition) => passes(factNamed(facts, condition.fact), condition));

/** What the engine said of a fact, as a sentence. A lesson may name any fact, so the name is quoted, not inflected. */
export function factSentence(name: string, fact: FactValue): string {
  return `Asked for “${name}”, the engine answers: ${factText(fact)}.`;
}

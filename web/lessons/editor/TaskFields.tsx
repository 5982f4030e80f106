/** The parts of a step that only a question or a goal has. */

import classes from 'clsx';
import type { ReactElement } from 'react';
import ui from '../../components/styles/ui.module.css';
import { Button } from '../../components/widgets/Button';
import { type Condition, factNamed, factText, isTest, type Test } from '../conditions';
import { type DraftStep, EMPTY_OPTION } from './draft';
import styles from './editor.module.css';
import { Field } from './Field';
import { isRight } from './finish';

const OPTIONS = { min: 2, max: 6 } as const;
const VALUE_CHARACTERS_SHOWN = 28;
const TESTS: Readonly<Record<keyof Test, string>> = {
  is: 'is',
  not: 'is not',
  atLeast: 'is at least',
  atMost: 'is at most',
  has: 'has',
  lacks: 'lacks',
};

interface TaskProps {
  readonly step: DraftStep;
  readonly change: (change: Partial<DraftStep>) => void;
}

interface FactMenuProps {
  readonly step: DraftStep;
  readonly label: string;
  readonly none: string;
  readonly value: string | null;
  readonly onChange: (fact: string | null) => void;
}

/** The facts at the step's end, those that it changes first. */
function FactMenu({ step: { start, end }, label, none, value, onChange }: FactMenuProps): ReactElement {
  const facts = Object.entries(end?.facts ?? {});
  const isChanged = ([name, fact]: (typeof facts)[number]): boolean => String(start.facts?.[name]) !== String(fact);
  const group = (title: string, own: typeof facts): ReactElement | false =>
    own.length > 0 && (
      <optgroup label={title}>
        {own.map(([name, fact]) => (
          <option key={name} value={name}>
            {name}: {factText(fact).slice(0, VALUE_CHARACTERS_SHOWN)}
          </option>
        ))}
      </optgroup>
    );
  return (
    <select aria-label={label} value={value ?? ''} onChange={({ target }) => onChange(target.value || null)}>
      <option value="">{none}</option>
      {value !== null && !facts.some(([name]) => name === value) && <option>{value}</option>}
      {group('Changed by this step', facts.filter(isChanged))}
      {group(
        'Unchanged',
        facts.filter((each) => !isChanged(each)),
      )}
    </select>
  );
}

function TestFields({
  label,
  test,
  hint,
  onChange,
}: {
  readonly label: string;
  readonly test: Test;
  readonly hint?: string;
  readonly onChange: (test: Test) => void;
}): ReactElement {
  const kind = (Object.keys(TESTS) as (keyof Test)[]).find((each) => test[each] !== undefined) ?? 'is';
  const isNumeric = (each: string): boolean => each === 'atLeast' || each === 'atMost';
  const set = (to: string, text: string): void => onChange({ [to]: isNumeric(to) ? Number(text) || 0 : text });
  const value = factText(test[kind] ?? '');
  return (
    <div className={styles.draftPair}>
      <select aria-label={`${label}: test`} value={kind} onChange={({ target }) => set(target.value, value)}>
        {Object.entries(TESTS).map(([each, words]) => (
          <option key={each} value={each}>
            {words}
          </option>
        ))}
      </select>
      <input
        aria-label={`${label}: value`}
        type={isNumeric(kind) ? 'number' : 'text'}
        placeholder={hint}
        value={value}
        onChange={({ target }) => set(kind, target.value)}
      />
    </div>
  );
}

export function QuestionFields({ step, change }: TaskProps): ReactElement {
  const { options, fact, end } = step;
  return (
    <>
      <span className={ui.note}>The right answer{!end && ' (set an end, and the engine can give it)'}</span>
      <FactMenu
        step={step}
        label="The right answer"
        none="is the one that I tick"
        value={fact}
        onChange={(chosen) => change({ fact: chosen })}
      />
      {options.map((option, i) => {
        const { label, why, right } = option;
        const set = (changed: typeof option): void => change({ options: options.with(i, changed) });
        const name = `Answer ${i + 1}`;
        return (
          <div key={i} className={classes(ui.stack, styles.draftPart)}>
            <div className={styles.draftAnswer}>
              <input
                type="checkbox"
                aria-label={`${name} is right`}
                disabled={fact !== null}
                checked={isRight(step, option) === true}
                onChange={() => set({ ...option, right: !right })}
              />
              <input
                aria-label={name}
                placeholder={name}
                value={label}
                onChange={({ target }) => set({ ...option, label: target.value })}
              />
              <Button
                small
                aria-label={`Remove answer ${i + 1}`}
                disabled={options.length <= OPTIONS.min}
                onClick={() => change({ options: options.toSpliced(i, 1) })}
              >
                ✕
              </Button>
            </div>
            {fact !== null && (
              <TestFields
                label={name}
                test={option}
                hint={isTest(option) ? '' : label}
                onChange={(test) => set({ label, why, right, ...(test.is !== '' && test) })}
              />
            )}
            {!isRight(step, option) && (
              <input
                aria-label={`Why answer ${i + 1} is wrong`}
                placeholder="Why it is wrong"
                value={why}
                onChange={({ target }) => set({ ...option, why: target.value })}
              />
            )}
          </div>
        );
      })}
      <Button
        small
        disabled={options.length >= OPTIONS.max}
        onClick={() => change({ options: [...options, EMPTY_OPTION] })}
      >
        Add an answer
      </Button>
    </>
  );
}

export function GoalFields({ step, change }: TaskProps): ReactElement {
  const { until, end, hints } = step;
  const asAtEnd = (fact: string): Condition => ({ fact, is: factText(factNamed(end?.facts ?? {}, fact) ?? '') });
  return (
    <>
      <span className={ui.note}>It is reached when{!end && ' (reach it yourself, and set the end there)'}</span>
      {until.map((condition, i) => (
        <div key={i} className={classes(ui.stack, styles.draftPart)}>
          <FactMenu
            step={step}
            label={`Condition ${i + 1}`}
            none="Remove this condition"
            value={condition.fact}
            onChange={(fact) => change({ until: fact ? until.with(i, asAtEnd(fact)) : until.toSpliced(i, 1) })}
          />
          <TestFields
            label={`Condition ${i + 1}`}
            test={condition}
            onChange={(test) => change({ until: until.with(i, { fact: condition.fact, ...test }) })}
          />
        </div>
      ))}
      <FactMenu
        step={step}
        label="Add a condition"
        none="Add a condition…"
        value={null}
        onChange={(fact) => fact && change({ until: [...until, asAtEnd(fact)] })}
      />
      <Field label="Hints, one on each line" rows={2} value={hints} onChange={(typed) => change({ hints: typed })} />
    </>
  );
}

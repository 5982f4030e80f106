import type { ReactElement } from 'react';
import ui from '../styles/ui.module.css';
import { Button } from './Button';

interface ChoicesProps<Value> {
  readonly label: string;
  readonly value: Value;
  readonly options: readonly (readonly [Value, string])[];
  readonly onChange: (value: Value) => void;
}

/** A row of buttons of which one is pressed. */
export function Choices<Value>({ label, value, options, onChange }: ChoicesProps<Value>): ReactElement {
  return (
    <fieldset className={ui.choices} aria-label={label}>
      {options.map(([option, name]) => (
        <Button key={name} aria-pressed={option === value} onClick={() => onChange(option)}>
          {name}
        </Button>
      ))}
    </fieldset>
  );
}

/** Buttons: a plain one, a row of them to choose from, and one that asks for a file. */
import classes from 'clsx';
import { type ComponentProps, type ReactElement, useRef } from 'react';
import ui from '../styles/ui.module.css';

interface ButtonProps extends ComponentProps<'button'> {
  /** The obvious next thing to do. A slide remote presses it. */
  readonly primary?: boolean;
  readonly small?: boolean;
}

export function Button({ primary, small, className, ...rest }: ButtonProps): ReactElement {
  const look = classes(ui.button, primary && ui.primary, small && ui.small, className);
  return <button type="button" className={look} data-primary={primary || undefined} {...rest} />;
}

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

export function FileButton({
  onFile,
  ...rest
}: ComponentProps<typeof Button> & { readonly onFile: (file: File) => unknown }): ReactElement {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button {...rest} onClick={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ target }) => {
          if (target.files?.[0]) onFile(target.files[0]);
          // Otherwise choosing the same file again would be no change.
          target.value = '';
        }}
      />
    </>
  );
}

import { type ReactElement, useId } from 'react';

const CHARACTERS_MAX = 5000;

interface FieldProps {
  readonly label: string;
  readonly value: string;
  readonly rows?: number;
  readonly hint?: string;
  readonly onChange: (value: string) => void;
}

export function Field({ label, value, rows, hint, onChange }: FieldProps): ReactElement {
  const Box = rows ? 'textarea' : 'input';
  const id = useId();
  return (
    <div className="stack draft-field">
      <label className="note" htmlFor={id}>
        {label}
      </label>
      <Box
        id={id}
        rows={rows}
        maxLength={CHARACTERS_MAX}
        placeholder={hint}
        value={value}
        onChange={({ target }) => onChange(target.value)}
      />
    </div>
  );
}

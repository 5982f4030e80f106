import classes from 'clsx';
import { type ReactElement, useId } from 'react';
import ui from '../../components/styles/ui.module.css';
import styles from './editor.module.css';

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
    <div className={classes(ui.stack, styles.draftField)}>
      <label className={ui.note} htmlFor={id}>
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

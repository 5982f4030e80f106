import type { ReactElement } from 'react';
import styles from './controls.module.css';

interface SliderProps {
  readonly label: string;
  readonly unit?: string;
  readonly stops: readonly number[];
  readonly value: number;
  readonly onChange: (value: number) => void;
}

export function Slider({ label, unit = '', stops, value, onChange }: SliderProps): ReactElement {
  return (
    <div className={styles.slider}>
      <span>{label}</span>
      <input
        type="range"
        aria-label={label}
        aria-valuetext={`${value}${unit}`}
        min={0}
        max={stops.length - 1}
        value={stops.indexOf(value)}
        onChange={({ target }) => onChange(stops[target.valueAsNumber])}
      />
      <b>
        {value}
        {unit}
      </b>
    </div>
  );
}

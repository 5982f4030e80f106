import type { ReactElement } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { Button } from '../../../components/widgets/Button';
import { Term } from '../../../components/widgets/Term';
import { counted } from '../../../components/wording';
import { exportCsv, inView, zoomTo } from '../commands';
import { exportSvg } from '../export';
import { lab } from '../lab';
import { DAY, HOUR, MINUTE, roughly, YEAR } from '../time';
import styles from './controls.module.css';

const SPANS = [
  ['10 years', 10 * YEAR],
  ['a year', YEAR],
  ['a month', 31 * DAY],
  ['a week', 7 * DAY],
  ['a day', DAY],
  ['5 hours', 5 * HOUR],
  ['10 minutes', 10 * MINUTE],
  ['20 seconds', 20],
] as const;
/** A window within this share of a span on the menu goes by that span's name. */
const SPAN_TOLERANCE = 0.1;

export function ViewControls(): ReactElement {
  const { showsUtcRule } = lab.use().view;
  const { from, to } = inView().window;
  const span = to - from;
  const named = SPANS.find(([, seconds]) => Math.abs(span / seconds - 1) < SPAN_TOLERANCE);
  const spans = named ? SPANS : [...SPANS, [counted(...roughly(span)), span] as const].sort((a, b) => b[1] - a[1]);
  return (
    <>
      <label className={styles.field}>
        Zoom
        <select aria-label="Zoom" value={named?.[1] ?? span} onChange={({ target }) => zoomTo(Number(target.value))}>
          {spans.map(([name, seconds]) => (
            <option key={name} value={seconds}>
              {name}
            </option>
          ))}
        </select>
      </label>
      <p className={ui.note}>Drag the plot to pan it. To zoom, pinch, or turn the wheel with Ctrl held.</p>
      <p>
        <input
          type="checkbox"
          aria-label="Show the UTC-only rule"
          checked={showsUtcRule}
          onChange={({ target }) => lab.setView({ showsUtcRule: target.checked })}
        />{' '}
        Show where the <Term of="UTC-only rule" /> would run each job
      </p>
      <div className={ui.choices}>
        <Button onClick={exportCsv}>Save these runs as CSV</Button>
        <Button onClick={exportSvg}>Save the picture as SVG</Button>
      </div>
    </>
  );
}

import { type ReactElement, useEffect, useId, useState } from 'react';
import ui from '../../../components/styles/ui.module.css';

const ZONES = [...new Set(['UTC', ...Intl.supportedValuesOf('timeZone')])];

interface ZonePickerProps {
  readonly label: string;
  readonly zone: string;
  /** Resolves to false if there is no such zone. */
  readonly onChoose: (zone: string) => Promise<boolean>;
}

/** A city's name is enough, and the browser offers the zones that match as it is typed. */
export function ZonePicker({ label, zone, onChoose }: ZonePickerProps): ReactElement {
  const list = useId();
  const [text, setText] = useState(zone);
  const [unknown, setUnknown] = useState<string | null>(null);
  useEffect(() => setText(zone), [zone]);

  async function choose(typed: string): Promise<void> {
    const wanted = typed.trim().replaceAll(' ', '_').toLowerCase();
    const name =
      ZONES.find((each) => each.toLowerCase() === wanted || each.toLowerCase().endsWith(`/${wanted}`)) ?? typed.trim();
    if (name === '' || name === zone) setText(zone);
    setUnknown(name === '' || name === zone || (await onChoose(name)) ? null : name);
  }
  return (
    <>
      <input
        className={ui.mono}
        aria-label={label}
        aria-invalid={unknown !== null}
        list={list}
        value={text}
        spellCheck={false}
        onFocus={({ target }) => target.select()}
        onChange={({ target }) => {
          setText(target.value);
          if (ZONES.includes(target.value)) void choose(target.value);
        }}
        onKeyDown={({ key }) => key === 'Enter' && choose(text)}
      />
      <datalist id={list}>
        {ZONES.map((each) => (
          <option key={each} value={each} />
        ))}
      </datalist>
      {unknown !== null && (
        <p className={ui.problem} role="alert">
          This browser knows no zone called “{unknown}”. Type a city, such as Berlin, and pick from the list.
        </p>
      )}
    </>
  );
}

/**
 * The form that creates, alters or drops an event, and the statement that it stands for. What the user typed is quoted,
 * apart from the body, which is SQL.
 */
import classes from 'clsx';
import { type FormEvent, type ReactElement, useState } from 'react';
import { create } from 'zustand';
import ui from '../../../components/styles/ui.module.css';
import { Button } from '../../../components/widgets/Button';
import { useCloseMenu } from '../../kit/Dock';
import { act } from '../commands';
import type { EventsFrame, EventView } from '../worker';
import styles from './controls.module.css';

interface EventFields {
  readonly name: string;
  /** An interval unit, or the empty string for an event that runs once. */
  readonly unit: string;
  readonly every: string;
  readonly first: string;
  readonly ends: string;
  readonly isPreserved: boolean;
  readonly isEnabled: boolean;
  readonly body: string;
}

const name = (text: string): string => `\`${text.replaceAll('`', '``')}\``;
const literal = (text: string): string => `'${text.replace(/['\\]/g, '$&$&')}'`;
const time = (text: string): string => literal(text.replace('T', ' '));

function fieldsOf({ name: own, interval, first, ends, preserve, status, body }: EventView): EventFields {
  const every = interval?.value.replaceAll("'", '') ?? '1';
  return {
    name: own,
    unit: interval?.unit ?? '',
    every,
    first,
    ends: ends ?? '',
    isPreserved: preserve,
    isEnabled: status === 'ENABLED',
    body,
  };
}

function dropSql(event: EventView): string {
  return `DROP EVENT ${name(event.database)}.${name(event.name)};`;
}

/** An event takes the session's zone when its schedule is set, so an edit is made in the event's own. */
function eventSql(fields: EventFields, edited: EventView | undefined, zone: string): string {
  const { unit, every, first, ends, isPreserved, isEnabled, body } = fields;
  const count = /^\d+$/.test(every) ? every : literal(every);
  const schedule = unit
    ? `EVERY ${count} ${unit}${first && ` STARTS ${time(first)}`}${ends && ` ENDS ${time(ends)}`}`
    : `AT ${time(first)}`;
  const clauses = `ON SCHEDULE ${schedule} ON COMPLETION ${isPreserved ? '' : 'NOT '}PRESERVE`;
  const state = isEnabled ? 'ENABLE' : 'DISABLE';
  const statement = body.trim().replace(/;$/, '');
  if (!edited) return `CREATE EVENT ${name(fields.name)} ${clauses} ${state} DO ${statement};`;

  const inSchema = (own: string): string => `${name(edited.database)}.${name(own)}`;
  const rename = fields.name === edited.name ? '' : ` RENAME TO ${inSchema(fields.name)}`;
  const alter = `ALTER EVENT ${inSchema(edited.name)} ${clauses}${rename} ${state}${body === edited.body ? '' : ` DO ${statement}`};`;
  return edited.zone === zone
    ? alter
    : `SET time_zone = ${literal(edited.zone)};\n${alter}\nSET time_zone = ${literal(zone)};`;
}

const UNITS =
  'SECOND MINUTE HOUR DAY WEEK MONTH QUARTER YEAR YEAR_MONTH DAY_HOUR DAY_MINUTE DAY_SECOND HOUR_MINUTE HOUR_SECOND MINUTE_SECOND'.split(
    ' ',
  );

const NEW_EVENT: EventFields = {
  name: 'my_job',
  unit: 'MINUTE',
  every: '30',
  first: '',
  ends: '',
  isPreserved: false,
  isEnabled: true,
  body: "INSERT INTO log (job, local_time, in_utc) VALUES ('my_job', NOW(), UTC_TIMESTAMP())",
};

/** What was typed outlives the menu. */
const useDraft = create(() => ({ editing: '', fields: NEW_EVENT }));

/** It only writes SQL. The menu closes when that has run, and stays open to show an error. */
export function EventForm({ frame }: { readonly frame: EventsFrame }): ReactElement {
  const { editing, fields } = useDraft();
  const close = useCloseMenu();
  const [problem, setProblem] = useState<string | null>(null);
  const events = frame.events.filter(({ exists }) => exists);
  const edited = events.find(({ event }) => event === editing);
  const change = (changed: Partial<EventFields>): void => useDraft.setState({ fields: { ...fields, ...changed } });
  async function run(text: string): Promise<void> {
    const error = (await act({ kind: 'sql', text }))?.at(-1)?.answer.error;
    if (error) setProblem(error.message);
    else close();
  }
  const onSubmit = (event: FormEvent): void => {
    event.preventDefault();
    void run(eventSql(fields, edited, frame.zone.name));
  };
  const timeField = (label: string, field: 'first' | 'ends', required = false): ReactElement => (
    <label className={styles.field}>
      {label}
      <input
        type="datetime-local"
        step={1}
        required={required}
        value={fields[field].replace(' ', 'T')}
        onChange={({ target }) => change({ [field]: target.value })}
      />
    </label>
  );
  return (
    <form className={ui.stack} onSubmit={onSubmit}>
      <select
        aria-label="Event"
        value={edited?.event ?? ''}
        onChange={({ target }) => {
          const chosen = events.find(({ event }) => event === target.value);
          useDraft.setState({ editing: target.value, fields: chosen ? fieldsOf(chosen) : NEW_EVENT });
        }}
      >
        <option value="">A new event</option>
        {events.map(({ event }) => (
          <option key={event}>{event}</option>
        ))}
      </select>
      <label className={styles.field}>
        Name
        <input required value={fields.name} onChange={({ target }) => change({ name: target.value })} />
      </label>
      <div className={classes(styles.field, styles.every)}>
        Every
        <input
          aria-label="Every"
          required
          disabled={!fields.unit}
          value={fields.every}
          onChange={({ target }) => change({ every: target.value })}
        />
        <select aria-label="Unit" value={fields.unit} onChange={({ target }) => change({ unit: target.value })}>
          <option value="">only once</option>
          {UNITS.map((unit) => (
            <option key={unit}>{unit}</option>
          ))}
        </select>
      </div>
      {timeField(fields.unit ? 'Starts' : 'At', 'first', !fields.unit)}
      {fields.unit && timeField('Ends', 'ends')}
      {edited?.ends && fields.unit && !fields.ends && (
        <p className={ui.note}>ALTER EVENT cannot take an ENDS away; the old one stays.</p>
      )}
      <textarea
        aria-label="Body"
        className={ui.mono}
        rows={3}
        required
        value={fields.body}
        onChange={({ target }) => change({ body: target.value })}
      />
      <div className={ui.row}>
        <label>
          <input
            type="checkbox"
            checked={fields.isEnabled}
            onChange={({ target }) => change({ isEnabled: target.checked })}
          />{' '}
          enabled
        </label>
        <label>
          <input
            type="checkbox"
            checked={fields.isPreserved}
            onChange={({ target }) => change({ isPreserved: target.checked })}
          />{' '}
          preserve
        </label>
      </div>
      <div className={ui.choices}>
        <Button type="submit">{edited ? 'Alter it' : 'Create it'}</Button>
        {edited && <Button onClick={() => run(dropSql(edited))}>Drop it</Button>}
      </div>
      {problem && <p className={ui.problem}>{problem}</p>}
    </form>
  );
}

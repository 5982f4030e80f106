/** The statement that the event form stands for. What the user typed is quoted, apart from the body, which is SQL. */
import type { EventView } from '../worker';

export interface EventFields {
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

export function fieldsOf({ name: own, interval, first, ends, preserve, status, body }: EventView): EventFields {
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

export function dropSql(event: EventView): string {
  return `DROP EVENT ${name(event.database)}.${name(event.name)};`;
}

/** An event takes the session's zone when its schedule is set, so an edit is made in the event's own. */
export function eventSql(fields: EventFields, edited: EventView | undefined, zone: string): string {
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

import type { VariableName } from '../../sql/expression-tree';
import type { Task } from '../../threads/thread';
import { FRACTION_DIGITS_MAX } from '../../time/wall-time';
import { findZone, INSTANT_MAX, SYSTEM_ZONE } from '../../time/zone';
import { errors, unsupported } from '../errors';
import { switchScheduler } from '../events/lifecycle';
import { schedulerState } from '../events/state';
import { DEFAULT_SQL_MODE } from '../session/connection';
import type { Context } from '../session/context';
import { asDouble, asText } from './convert';
import { numberLiteral } from './literals';
import { NO_ROW, type Operand, textOperand } from './operand';

type Scope = NonNullable<VariableName['scope']>;

/** What sets a variable: a function, or a task that has not begun. */
export type Change = (() => void) | Task;

interface Variable {
  /** The first is meant when a statement names none. */
  scopes: Scope[];
  read(context: Context, scope: Scope): Operand;
  /** Checks a value for the first scope, null for DEFAULT, and returns what sets it. */
  prepare?(context: Context, value: Operand | null): Change;
}

const text = (value: string): Operand => textOperand(() => value, 'SYSCONST');

const timeZone: Variable = {
  scopes: ['session', 'global'],
  read: ({ connection }, scope) => text((scope === 'global' ? SYSTEM_ZONE : connection.zone).name),
  prepare({ server, connection }, value) {
    if (value && value.type !== 'string' && value.type !== 'null') throw errors.badVariableType('time_zone');
    const name = value ? asText(value)(NO_ROW) : SYSTEM_ZONE.name;
    if (name === null) throw errors.badVariableValue('time_zone', 'NULL');
    const zone = findZone(name, server.systemZone);
    if (!zone) throw errors.unknownZone(name);
    return () => Object.assign(connection, { zone });
  },
};

/** Zero, like DEFAULT, lets the clock run again. */
const timestamp: Variable = {
  scopes: ['session'],
  read: ({ now }) => numberLiteral(now.toFixed(FRACTION_DIGITS_MAX)),
  prepare(context, value) {
    if (value && !['integer', 'decimal', 'double'].includes(value.type)) throw errors.badVariableType('timestamp');
    const asked = value ? asDouble(context, value)(NO_ROW) : 0;
    if (asked === null) throw errors.badVariableValue('timestamp', 'NULL');
    const seconds = Math.max(0, Math.min(asked, INSTANT_MAX));
    if (seconds !== asked) context.diagnostics.warn(errors.truncatedValue('timestamp', String(asked)));
    return () => Object.assign(context.connection, { timestamp: seconds || null });
  },
};

const sqlMode: Variable = {
  scopes: ['session', 'global'],
  read: ({ connection }, scope) => text(scope === 'global' ? DEFAULT_SQL_MODE : connection.sqlMode),
  prepare({ connection, diagnostics }, value) {
    const modes = value ? asText(value)(NO_ROW)?.toUpperCase() : DEFAULT_SQL_MODE;
    if (modes === undefined) throw errors.badVariableValue('sql_mode', 'NULL');
    if (modes !== DEFAULT_SQL_MODE) diagnostics.warn(unsupported('the effects of other SQL modes, except ANSI_QUOTES'));
    return () => Object.assign(connection, { sqlMode: modes });
  },
};

const eventScheduler: Variable = {
  scopes: ['global'],
  read: ({ server }) => text(schedulerState(server).replace('DAMAGED', 'OFF')),
  prepare({ server, thread }, value) {
    if (schedulerState(server) === 'DISABLED')
      throw errors.preventedBy('--event-scheduler=DISABLED or --skip-grant-tables');
    if (value && !['integer', 'string', 'null'].includes(value.type)) throw errors.badVariableType('event_scheduler');
    const asked = value ? (asText(value)(NO_ROW) ?? 'NULL') : 'OFF';
    const state = value?.type === 'integer' ? ['OFF', 'ON'][Number(asked)] : asked.toUpperCase();
    if (state !== 'ON' && state !== 'OFF') throw errors.badVariableValue('event_scheduler', asked);
    if (schedulerState(server) === 'DAMAGED') throw errors.systemTablesDamaged();
    return switchScheduler(server, thread, state);
  },
};

const fixed = (read: Variable['read']): Variable => ({ scopes: ['global'], read });

const VARIABLES = new Map<string, Variable>([
  ['event_scheduler', eventScheduler],
  ['innodb_buffer_pool_size', fixed(({ server }) => numberLiteral(String(server.settings.poolBytes)))],
  ['innodb_default_row_format', fixed(({ server }) => text(server.settings.defaultRowFormat))],
  ['innodb_page_size', fixed(({ server }) => numberLiteral(String(server.settings.pageSize)))],
  ['sql_mode', sqlMode],
  ['time_zone', timeZone],
  ['timestamp', timestamp],
]);

/** The server has some 650 more. These are the families that scripts and dumps are likely to name. */
const SERVER_VARIABLE =
  /^(autocommit|version|wait_timeout|system_time_zone|\w+_checks|(sql|innodb|character_set|collation|max|tx|transaction|default|auto_increment|div)_\w+)$/i;

function variableNamed(name: string): Variable {
  const variable = VARIABLES.get(name.toLowerCase());
  if (!variable) throw SERVER_VARIABLE.test(name) ? unsupported(`the variable ${name}`) : errors.unknownVariable(name);
  return variable;
}

export function readVariable(context: Context, { name, scope }: VariableName): Operand {
  const { scopes, read } = variableNamed(name);
  if (scope && !scopes.includes(scope)) throw errors.variableIs(name.toLowerCase(), scopes[0].toUpperCase());
  return read(context, scope ?? scopes[0]);
}

export function prepareVariable(context: Context, { name, scope }: VariableName, value: Operand | null): Change {
  const { scopes, prepare } = variableNamed(name);
  if (scope === 'global' && !scopes.includes(scope)) throw errors.sessionVariable(name.toLowerCase());
  if (!prepare || (scope === 'global' && scopes[0] !== scope)) throw unsupported(`setting the global variable ${name}`);
  if (scope !== 'global' && scopes[0] === 'global') throw errors.globalVariable(name.toLowerCase());
  return prepare(context, value);
}

/** Each name with its value, in the order of the names. */
export function listVariables(context: Context, scope: VariableName['scope']): [string, string | null][] {
  return [...VARIABLES]
    .filter(([, { scopes }]) => scope !== 'global' || scopes.includes(scope))
    .map(([name, { scopes, read }]) => [name, asText(read(context, scope ?? scopes[0]))(NO_ROW)]);
}

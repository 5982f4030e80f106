// System variables, `@@name`, and the user variables, `@name`, that a connection keeps between statements.
// MariaDB: `sys_var` and `user_var_entry`.

import type { VariableName } from '../../sql/expression-tree';
import type { Task } from '../../threads/thread';
import { FRACTION_DIGITS_MAX } from '../../time/wall-time';
import { findZone, INSTANT_MAX, SYSTEM_ZONE } from '../../time/zone';
import type { Constant } from '../../types/value';
import { mariaDbVariables, missingName } from '../catalog/mariadb-names';
import { errors, unsupported } from '../errors';
import { switchScheduler } from '../events/lifecycle';
import { schedulerState } from '../events/state';
import { DEFAULT_SQL_MODE } from '../session/connection';
import type { Context } from '../session/context';
import { NULL_CONSTANT, numberConstant, operandLike, textConstant } from './constants';
import { asDouble, asText } from './convert';
import type { Standalone } from './operand';
import { createExecution, NO_ROW } from './operand';

type Scope = NonNullable<VariableName['scope']>;

/** What sets a variable: a function, or a task that has not begun. */
export type Change = (() => void) | Task;

interface Variable {
  /** The first is meant when a statement names none. */
  scopes: Scope[];
  read(context: Context, scope: Scope): Constant;
  /** Checks a value for the first scope, null for DEFAULT, and returns what sets it. */
  prepare?(context: Context, value: Standalone | null): Change;
}

const text = (value: string): Constant => textConstant(value, 'SYSCONST');

const timeZone: Variable = {
  scopes: ['session', 'global'],
  read: ({ connection }, scope) => text((scope === 'global' ? SYSTEM_ZONE : connection.zone).name),
  prepare({ server, connection }, value) {
    if (value && value.operand.type !== 'string' && value.operand.type !== 'null')
      throw errors.badVariableType('time_zone');
    const name = value ? value.read(asText) : SYSTEM_ZONE.name;
    if (name === null) throw errors.badVariableValue('time_zone', 'NULL');
    const zone = findZone(name, server.systemZone);
    if (!zone) throw errors.unknownZone(name);
    return () => Object.assign(connection, { zone });
  },
};

/** Zero, like DEFAULT, lets the clock run again. */
const timestamp: Variable = {
  scopes: ['session'],
  read: ({ now }) => numberConstant(now.toFixed(FRACTION_DIGITS_MAX)),
  prepare(context, value) {
    if (value && !['integer', 'decimal', 'double'].includes(value.operand.type))
      throw errors.badVariableType('timestamp');
    const asked = value ? value.read(asDouble) : 0;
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
    const modes = value ? value.read(asText)?.toUpperCase() : DEFAULT_SQL_MODE;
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
    if (value && !['integer', 'string', 'null'].includes(value.operand.type))
      throw errors.badVariableType('event_scheduler');
    const asked = value ? (value.read(asText) ?? 'NULL') : 'OFF';
    const state = value?.operand.type === 'integer' ? ['OFF', 'ON'][Number(asked)] : asked.toUpperCase();
    if (state === 'ORIGINAL') throw unsupported('event_scheduler = ORIGINAL');
    if (state !== 'ON' && state !== 'OFF') throw errors.badVariableValue('event_scheduler', asked);
    if (schedulerState(server) === 'DAMAGED') throw errors.systemTablesDamaged();
    return switchScheduler(server, thread, state);
  },
};

const fixed = (read: Variable['read']): Variable => ({ scopes: ['global'], read });

const VARIABLES = new Map<string, Variable>([
  ['event_scheduler', eventScheduler],
  ['innodb_buffer_pool_size', fixed(({ server }) => numberConstant(String(server.settings.poolBytes)))],
  ['innodb_default_row_format', fixed(({ server }) => text(server.settings.defaultRowFormat))],
  ['innodb_page_size', fixed(({ server }) => numberConstant(String(server.settings.pageSize)))],
  ['sql_mode', sqlMode],
  ['time_zone', timeZone],
  ['timestamp', timestamp],
]);

function variableNamed(name: string): Variable {
  const variable = VARIABLES.get(name.toLowerCase());
  if (!variable) throw missingName('variable', name);
  return variable;
}

export function readVariable(context: Context, { name, scope }: VariableName): Constant {
  const { scopes, read } = variableNamed(name);
  if (scope && !scopes.includes(scope)) throw errors.variableIs(name.toLowerCase(), scopes[0].toUpperCase());
  return read(context, scope ?? scopes[0]);
}

export function prepareVariable(context: Context, { name, scope }: VariableName, value: Standalone | null): Change {
  const { scopes, prepare } = variableNamed(name);
  if (scope === 'global' && !scopes.includes(scope)) throw errors.sessionVariable(name.toLowerCase());
  if (!prepare || (scope === 'global' && scopes[0] !== scope)) throw unsupported(`setting the global variable ${name}`);
  if (scope !== 'global' && scopes[0] === 'global') throw errors.globalVariable(name.toLowerCase());
  return prepare(context, value);
}

/** Each name with its value, in the order of the names. */
export function listVariables(context: Context, scope: VariableName['scope']): [string, string | null][] {
  const execution = createExecution(context, []);
  return [...VARIABLES]
    .filter(([, { scopes }]) => scope !== 'global' || scopes.includes(scope))
    .map(([name, { scopes, read }]) => [
      name,
      asText(operandLike(read(context, scope ?? scopes[0])))(NO_ROW, execution),
    ]);
}

/** Those that MariaDB has and Latchwork lacks, in the order of the names. */
export function unsupportedVariables(): string[] {
  return mariaDbVariables()
    .filter((name) => !VARIABLES.has(name))
    .sort();
}

/** Their names ignore case. */
export function readUserVariable({ connection }: Context, name: string): Constant {
  return connection.userVariables.get(name.toLowerCase()) ?? NULL_CONSTANT;
}

/** Works the value out now, and returns what sets it. */
export function prepareUserVariable({ connection }: Context, name: string, given: Standalone): () => void {
  const constant = keptAs(given);
  return () => connection.userVariables.set(name.toLowerCase(), constant);
}

/** A time is kept as text. */
function keptAs({ operand, read }: Standalone): Constant {
  switch (operand.type) {
    case 'null':
      return { type: 'null', value: read(() => operand.evaluate) };
    case 'integer':
      return { type: 'integer', unsigned: operand.unsigned, value: read(() => operand.evaluate) };
    case 'decimal':
      return { type: 'decimal', scale: operand.scale, value: read(() => operand.evaluate) };
    case 'double':
      return { type: 'double', value: read(() => operand.evaluate) };
    case 'string':
      return {
        type: 'string',
        collation: operand.collation,
        derivation: 'IMPLICIT',
        value: read(() => operand.evaluate),
      };
    case 'datetime':
      return textConstant(read(asText), 'IMPLICIT');
  }
}

import type { IntervalUnit } from '../time/interval';
import type { Expression, TableName } from './expression-tree';

export interface Account {
  user: string;
  host: string;
}

export type EventStatus = 'ENABLED' | 'DISABLED' | 'SLAVESIDE_DISABLED';

export type ScheduleClause =
  | { kind: 'at'; at: Expression }
  | { kind: 'every'; amount: Expression; unit: IntervalUnit; starts?: Expression; ends?: Expression };

/** What CREATE EVENT and ALTER EVENT share. A clause that was left out is undefined, and so is CURRENT_USER. */
export interface EventClauses {
  event: TableName;
  definer?: Account;
  schedule?: ScheduleClause;
  preserve?: boolean;
  status?: EventStatus;
  comment?: string;
  /** As text: it need not be in the subset. */
  body?: string;
}

export interface CreateEvent extends EventClauses {
  kind: 'create-event';
  orReplace: boolean;
  ifNotExists: boolean;
  schedule: ScheduleClause;
  body: string;
}

export interface AlterEvent extends EventClauses {
  kind: 'alter-event';
  renameTo?: TableName;
}

export type EventStatement =
  | CreateEvent
  | AlterEvent
  | { kind: 'drop-event'; event: TableName; ifExists: boolean }
  | { kind: 'show-create-event'; event: TableName }
  | { kind: 'show-events'; database?: string; like?: string; where?: Expression };

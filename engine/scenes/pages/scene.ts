/** A scene of the Pages lab is plain data, and it alone reproduces a run. */
import type { RowFormat } from '../../server/catalog/definition';
import type { PageId } from '../../storage/trace-events';

export type { RowFormat };
export type LoadOrder = 'ascending' | 'descending' | 'random';

export interface PagesSettings {
  readonly pageSize: number;
  readonly rowFormat: RowFormat;
  /** How many characters the buttons put in a row's first text column. */
  readonly rowWidth: number;
}

export interface TableName {
  readonly database: string;
  readonly name: string;
}

/** What a button asks for. It becomes SQL when it runs, so it adapts to the settings. With no key, the seed picks one. */
export type RowAction =
  | { readonly kind: 'insert'; readonly table: TableName; readonly keys: readonly number[] | null }
  | { readonly kind: 'delete' | 'find' | 'update' | 'grow'; readonly table: TableName; readonly key: number | null }
  | { readonly kind: 'load'; readonly table: TableName; readonly order: LoadOrder; readonly count: number };

export type DamageAction =
  | { readonly kind: 'damage'; readonly page: PageId; readonly offset: number; readonly value: number }
  | { readonly kind: 'repair' };

export type EngineAction = RowAction | { readonly kind: 'sql'; readonly text: string };
export type FileAction = { readonly kind: 'find-in-file'; readonly indexId: string; readonly key: string };
export type PagesAction = EngineAction | DamageAction | FileAction;

/** Rows of one action, counted from 0 in the order in which it handled them. `to` is excluded. */
export interface Fold {
  readonly action: number;
  readonly from: number;
  readonly to: number;
}

export interface EngineSetup {
  readonly kind: 'engine';
  readonly settings: PagesSettings;
  readonly seed: number;
  /** What NOW() answers, in seconds since 1970. */
  readonly clock: number;
  /** Run before the recording starts. */
  readonly actions: readonly EngineAction[];
}

export interface PagesScene {
  /** A scene on a file holds none of the file's bytes. */
  readonly setup: EngineSetup | { readonly kind: 'file' };
  readonly actions: readonly PagesAction[];
  /** The folded steps that the user has opened. */
  readonly opened: readonly Fold[];
}

/**
 * A table as storage sees it: a clustered index that holds the rows, and secondary indexes that lead to them.
 *
 *   clustered leaf: key columns, DB_TRX_ID, DB_ROLL_PTR, the other columns
 *   secondary leaf: its own columns, then the clustered key's columns that are not among them
 */
import type { Tree } from './btree/tree';
import {
  type Field,
  type FieldShape,
  type IndexShape,
  indexShape,
  ROLL_POINTER_FIELD,
  ROW_ID_FIELD,
  TRX_ID_FIELD,
} from './record/shape';

/** Fields in column order. A row read from a table with no primary key has its hidden row id as one more. */
export type Row = readonly Field[];

export interface KeyDesign {
  readonly name: string;
  readonly columns: readonly number[];
  readonly unique: boolean;
}

export interface TableDesign {
  readonly compact: boolean;
  readonly columns: readonly FieldShape[];
  /** The clustered key, or null for a hidden row id. */
  readonly primary: KeyDesign | null;
  readonly secondaries: readonly KeyDesign[];
}

/** Where a table lies: plain data for the catalog. */
export interface TablePlace {
  readonly space: number;
  readonly pageSize: number;
  /** A system table may use the last of the pool. */
  readonly system: boolean;
  readonly inodePage: number;
  /** By the key's name, so a design may list its secondary keys in any order. */
  readonly indexes: readonly { readonly name: string; readonly id: number; readonly root: number }[];
}

/** InnoDB: `dict_index_t`. */
export interface Index extends Tree {
  readonly key: KeyDesign;
  /** The column behind each leaf field, or one of the two system fields. */
  readonly sources: readonly number[];
}

/** InnoDB: `dict_table_t`. */
export interface Table {
  readonly design: TableDesign;
  readonly place: TablePlace;
  readonly clustered: Index;
  readonly secondaries: readonly Index[];
}

export const TRX_ID_SOURCE = -1;
const ROLL_POINTER_SOURCE = -2;

export function clusteredKey({ primary, columns }: TableDesign): KeyDesign {
  return primary ?? { name: 'GEN_CLUST_INDEX', columns: [columns.length], unique: true };
}

/** InnoDB: `dict_index_build_internal_clust`. */
export function layOutIndex(design: TableDesign, key: KeyDesign): { shape: IndexShape; sources: number[] } {
  const primary = clusteredKey(design);
  const clustered = key.name === primary.name;
  const others = (clustered ? [...design.columns.keys()] : primary.columns).filter((c) => !key.columns.includes(c));
  const sources = [...key.columns, ...(clustered ? [TRX_ID_SOURCE, ROLL_POINTER_SOURCE] : []), ...others];
  const leafFields = sources.map((source) => {
    if (source === TRX_ID_SOURCE) return TRX_ID_FIELD;
    return source === ROLL_POINTER_SOURCE ? ROLL_POINTER_FIELD : (design.columns[source] ?? ROW_ID_FIELD);
  });
  const keyFields = clustered ? key.columns.length : sources.length;
  return { sources, shape: indexShape({ compact: design.compact, clustered, keyFields, leafFields }) };
}

export function openIndex(design: TableDesign, place: TablePlace, key: KeyDesign): Index {
  const found = place.indexes.find(({ name }) => name === key.name);
  if (!found) throw new Error(`Index ${key.name} has no place`);
  const { space, pageSize } = place;
  return { id: found.id, root: found.root, space, pageSize, key, ...layOutIndex(design, key) };
}

export function openTable(design: TableDesign, place: TablePlace): Table {
  return {
    design,
    place,
    clustered: openIndex(design, place, clusteredKey(design)),
    secondaries: design.secondaries.map((key) => openIndex(design, place, key)),
  };
}

export function indexesOf(table: Table): Index[] {
  return [table.clustered, ...table.secondaries];
}

/** A row's key in an index; in a secondary index that is the whole entry. InnoDB: `row_build_index_entry`. */
export function keyOf(index: Index, row: Row): Field[] {
  const key = new Array<Field>(index.shape.keyFields);
  for (let i = 0; i < key.length; i++) key[i] = row[index.sources[i]];
  return key;
}

/** Puts a leaf record's fields in column order. Columns that the index lacks are left unset. InnoDB: `row_build`. */
export function rowOf(index: Index, fields: readonly Field[]): Field[] {
  const row: Field[] = [];
  const { sources } = index;
  for (let i = 0; i < sources.length; i++) if (sources[i] >= 0) row[sources[i]] = fields[i];
  return row;
}

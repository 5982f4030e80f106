/** `inspect --rows`: a tablespace's rows, written as they are decoded. */

import { liveRows, rowsOfPage } from '../files/rows/decode';
import { defineFile, type FileDefinition } from '../files/rows/define';
import type { FileSurvey } from '../files/survey';
import type { Tablespace } from '../files/tablespace';
import type { Finding } from '../files/verify';
import { displayName, readDump, UnusableInput } from './input';
import { boxedTable, counted } from './output';
import { printFindings, writeParts } from './page-report';

type Row = readonly (string | null)[];

/** A box must know its widths first, so a long table is printed as several. */
const ROWS_PER_BOX = 1000;
const ROW_FINDINGS_MAX = 1000;

export async function definitionFor(
  file: Tablespace,
  name: string,
  survey: FileSurvey,
  schema?: string,
): Promise<FileDefinition> {
  const definition = defineFile(file, survey.indexes, schema === undefined ? null : await readDump(schema));
  if (!definition)
    throw new UnusableInput(`${name}: it holds no table definition; give its CREATE TABLE with --schema FILE`);
  if ('problem' in definition)
    throw new UnusableInput(`${schema === undefined ? name : displayName(schema)}: ${definition.problem}`);
  return definition;
}

function* jsonParts(columns: readonly string[], rows: Iterable<Row>, rest: object): Generator<string> {
  let text = `{"columns":${JSON.stringify(columns)},"rows":[`;
  let separator = '';
  for (const row of rows) {
    text += separator + JSON.stringify(row);
    separator = ',';
    if (text.length < 2 ** 16) continue;
    yield text;
    text = '';
  }
  yield `${text}],${JSON.stringify(rest).slice(1)}\n`;
}

function* boxParts(columns: readonly string[], rows: Iterable<Row>): Generator<string> {
  let count = 0;
  const box: Row[] = [];
  for (const row of rows) {
    count++;
    if (box.push(row) === ROWS_PER_BOX) yield `${boxedTable(columns, box.splice(0))}\n`;
  }
  if (box.length > 0) yield `${boxedTable(columns, box)}\n`;
  yield `${counted(count, 'row')}\n`;
}

export async function inspectRows(
  file: Tablespace,
  name: string,
  survey: FileSurvey,
  { schema, page, json }: { schema?: string; page?: number; json?: boolean },
): Promise<number> {
  const definition = await definitionFor(file, name, survey, schema);
  const findings = [...survey.findings];
  const report = (finding: Finding): void => {
    if (findings.length < survey.findings.length + ROW_FINDINGS_MAX) findings.push(finding);
  };
  const one = page === undefined ? null : rowsOfPage(file, definition, page);
  if (one?.columns.length === 0) throw new UnusableInput(`${name}: page ${page} is not a leaf of a defined index`);
  const columns = one?.columns ?? definition.columns;
  const rows =
    one?.rows.filter(({ deleted }) => !deleted).map(({ values }) => values) ?? liveRows(file, definition, report);
  await writeParts(json ? jsonParts(columns, rows, { notes: definition.notes, findings }) : boxParts(columns, rows));
  if (!json) {
    for (const note of definition.notes) console.log(note);
    printFindings(findings);
  }
  return findings.length > 0 ? 1 : 0;
}

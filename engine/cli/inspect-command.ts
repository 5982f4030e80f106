/** `latchwork inspect`: verifies a tablespace, and prints its indexes and damage, or one page in full. */
import { pageJson } from '../files/page-json';
import { type FileSurvey, surveyFile } from '../files/survey';
import {
  type ByteSource,
  NotATablespace,
  openTablespace,
  type Tablespace,
  UNSUPPORTED_TEXT,
} from '../files/tablespace';
import { examinePage } from '../files/verify';
import { indexIdOf, levelOf, pageTypeOf, siblingOf } from '../storage/format/page-layout';
import { pagesInUse } from '../storage/format/space-layout';
import { fill } from '../storage/page/heap';
import { printPage } from '../storage/page/prints';
import { displayName, openBytes, UnusableInput } from './input';
import { counted } from './output';
import { indexTable, pagesJson, percent, printFindings, rebuildLine, writeParts } from './page-report';
import { verifyOnThreads } from './verify-threads';

const PAGE_TYPE_NAMES: Record<number, string> = {
  0: 'a page with no type',
  3: 'a page of segment inodes',
  5: 'a change buffer bitmap',
  8: 'the file header',
  9: 'a page of extent descriptors',
  10: 'a page of off-page data',
  17853: 'a MySQL 8 dictionary page',
  17854: 'an R-tree page',
};

function open(path: string, source: ByteSource): Tablespace {
  try {
    return openTablespace(source);
  } catch (error) {
    throw error instanceof NotATablespace ? new UnusableInput(`${displayName(path)}: ${error.message}`) : error;
  }
}

function inspectPage(file: Tablespace, name: string, number: number, json: boolean | undefined): number {
  const page = file.readPage(number);
  if (!page)
    throw new UnusableInput(`${name}: there is no page ${number}; the file has ${file.pageCount} pages, from 0`);
  const isIndex = file.isIndexPage(page);
  const isLive = pagesInUse(file.readPage, number + 1).includes(number);
  const { checksum, problems } = examinePage(file, number, page);
  // What is left over in a free page is nobody's concern.
  const findings = isLive ? problems.map((message) => ({ page: number, message })) : [];

  if (json) {
    const pages = isIndex ? [pageJson(number, page, checksum !== null)] : [];
    console.log(JSON.stringify({ pageSize: file.pageSize, pages, type: pageTypeOf(page), live: isLive, findings }));
  } else {
    const siblings = `previous ${siblingOf(page, 'left') ?? 'none'}, next ${siblingOf(page, 'right') ?? 'none'}`;
    const what = isIndex
      ? `level ${levelOf(page)} of index ${indexIdOf(page)}, ${percent(fill(page))} full, ${siblings}`
      : (PAGE_TYPE_NAMES[pageTypeOf(page)] ?? `a page of type ${pageTypeOf(page)}`);
    console.log(`Page ${number}: ${what}${isLive ? '' : ' (free: any bytes are left over)'}`);
    if (checksum) console.log(`Checksum: ${checksum}`);
    if (isLive) console.log(problems.map((problem) => `DAMAGED. ${problem}`).join('\n') || 'Validation: passes');
    if (isIndex) console.log(printPage(page, Number.POSITIVE_INFINITY));
  }
  return findings.length > 0 ? 1 : 0;
}

function printSummary(
  file: Tablespace,
  name: string,
  { indexes, checksums, pagesChecked, findings, findingsOmitted }: FileSurvey,
  names: ReadonlyMap<string, string>,
): void {
  console.log(`${name}: ${file.pageCount} pages of ${file.pageSize / 1024} KiB`);
  if (indexes.length > 0)
    console.log(`${indexTable(indexes, ({ id }) => names.get(id) ?? id)}\n${rebuildLine(indexes, file.pageSize)}`);
  printFindings(findings);
  if (findingsOmitted > 0)
    console.log(`${findings.length + findingsOmitted} findings, of which ${findingsOmitted} are not listed.`);
  else if (findings.length > 0) console.log(`${counted(findings.length, 'finding')}.`);
  else
    console.log(
      `All ${pagesChecked} pages in use have the right checksum (${checksums.join(', ')}), and every index page is valid.`,
    );
}

interface InspectOptions {
  page?: number;
  json?: boolean;
  schema?: string;
  rows?: boolean;
}

export async function inspectCommand(path: string, options: InspectOptions): Promise<number> {
  const name = displayName(path);
  const source = openBytes(path);
  const file = open(path, source);
  const { pageSize, unsupported } = file;
  if (unsupported) {
    const text = `${name} ${UNSUPPORTED_TEXT[unsupported]}, so Latchwork cannot read its pages.`;
    console.log(options.json ? JSON.stringify({ pageSize, unsupported, pages: [] }) : text);
    return 1;
  }
  if (options.page !== undefined && !options.rows) return inspectPage(file, name, options.page, options.json);

  const survey = surveyFile(file, await verifyOnThreads(file, path, source));
  // Reading rows takes much code, which checking pages need not wait for.
  const rowReader = (): Promise<typeof import('./inspect-rows')> => import('./inspect-rows');
  if (options.rows) return (await rowReader()).inspectRows(file, name, survey, options);
  const definition =
    options.schema === undefined ? null : await (await rowReader()).definitionFor(file, name, survey, options.schema);
  if (options.json) {
    const { findings, findingsOmitted } = survey;
    await writeParts(pagesJson(file, (page) => file.checksumOf(page) !== null, { findings, findingsOmitted }));
  } else {
    printSummary(file, name, survey, new Map(definition?.indexes.map(({ id, name }) => [id, name])));
  }
  return survey.findings.length > 0 ? 1 : 0;
}

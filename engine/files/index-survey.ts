/** What a set of live pages adds up to, in a file or in the engine: which indexes it has, and how full they are. */
import { factsOf, type PageFacts } from '../storage/btree/validate';
import { peekPage } from '../storage/buffer/buffer-pool';
import { garbage, indexIdOf, levelOf, PAGE_TYPE, pageTypeOf, recordCount } from '../storage/format/page-layout';
import { pagesInUse } from '../storage/format/space-layout';
import { fill } from '../storage/page/heap';
import type { TablePlace } from '../storage/table';
import type { Memory } from '../threads/memory';
import { scanLivePages } from './scan';
import type { PageSet, Tablespace } from './tablespace';

const REBUILT_FILL = 15 / 16;

export interface IndexSurvey {
  readonly id: string;
  readonly pages: number[];
  root: number;
  levels: number;
  leaves: number;
  /** Leaf records, delete-marked ones included. */
  records: number;
  /** The mean over the leaves, from 0 to 1. */
  fill: number;
  garbageBytes: number;
  /** An estimate, which takes delete-marked records to stay. */
  readonly pagesAfterRebuild: number;
}

interface IndexTally {
  readonly id: bigint;
  readonly index: IndexSurvey;
  readonly facts: PageFacts[];
  innerFill: number;
}

/** Pages that the engine made: no file bounds them, and they carry no checksum until they are written out. */
export function enginePages(pageSize: number, readPage: PageSet['readPage']): PageSet {
  return {
    pageSize,
    pageCount: Number.POSITIVE_INFINITY,
    readPage,
    isIndexPage: (page) => pageTypeOf(page) === PAGE_TYPE.index,
  };
}

export function poolPages(memory: Memory, { space, pageSize }: TablePlace): PageSet {
  return enginePages(pageSize, (number) => peekPage(memory, { space, number }));
}

export function* livePages(set: PageSet | Tablespace): Generator<[number, Uint8Array]> {
  if ('readPages' in set) return yield* scanLivePages(set);
  for (const number of pagesInUse(set.readPage, set.pageCount)) {
    const page = set.readPage(number);
    if (page) yield [number, page];
  }
}

/** Sequential loading leaves 1/16 of each leaf free. Pointers keep their present mean size. */
function pagesAfterRebuild({ pages, leaves, fill }: IndexSurvey, innerFill: number): number {
  const fanOut = Math.max(2, (pages.length - 1) / innerFill || 0);
  let onLevel = Math.max(1, Math.ceil((leaves * fill) / REBUILT_FILL));
  let total = onLevel;
  while (onLevel > 1) {
    onLevel = Math.ceil(onLevel / fanOut);
    total += onLevel;
  }
  return Math.min(total, pages.length);
}

/** Sorts index pages by their index, and adds them up. */
export class Tallies {
  private readonly byId = new Map<bigint, IndexTally>();

  add(number: number, page: Uint8Array): void {
    const tally = this.tallyOf(indexIdOf(page), number);
    const { index } = tally;
    const level = levelOf(page);
    tally.facts.push(factsOf(number, page));
    index.pages.push(number);
    index.garbageBytes += garbage(page);
    if (level >= index.levels) [index.root, index.levels] = [number, level + 1];
    if (level > 0) tally.innerFill += fill(page);
    else {
      index.records += recordCount(page);
      index.fill += (fill(page) - index.fill) / ++index.leaves;
    }
  }

  /** In order of index id, which puts the clustered index first. */
  finish(): { index: IndexSurvey; facts: PageFacts[] }[] {
    return [...this.byId.values()]
      .sort((a, b) => (a.id < b.id ? -1 : 1))
      .map(({ index, facts, innerFill }) => ({
        index: { ...index, pagesAfterRebuild: pagesAfterRebuild(index, innerFill) },
        facts,
      }));
  }

  private tallyOf(id: bigint, root: number): IndexTally {
    const known = this.byId.get(id);
    if (known) return known;
    const counts = { levels: 0, leaves: 0, records: 0, fill: 0, garbageBytes: 0, pagesAfterRebuild: 0 };
    const tally = { id, index: { id: String(id), pages: [], root, ...counts }, facts: [], innerFill: 0 };
    this.byId.set(id, tally);
    return tally;
  }
}

export function surveyIndexes(set: PageSet): IndexSurvey[] {
  const tallies = new Tallies();
  for (const [number, page] of livePages(set)) if (set.isIndexPage(page)) tallies.add(number, page);
  return tallies.finish().map(({ index }) => index);
}

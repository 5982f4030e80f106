/** Runs a scene's actions on a real server and records what storage does. */

import { enginePages, surveyIndexes } from '../../files/index-survey';
import type { Answer } from '../../server/answer';
import { type CatalogTable, listTables } from '../../server/catalog/catalog';
import { createClient, currentDatabase } from '../../server/client';
import type { Server } from '../../server/session/server';
import { createServer } from '../../server/start-up';
import { readRecords } from '../../storage/btree/cursor';
import { isMarkedAt } from '../../storage/btree/tree';
import { readKey } from '../../storage/record/fields';
import { printField } from '../../storage/record/shape';
import { indexesOf } from '../../storage/table';
import type { PageId } from '../../storage/trace-events';
import { seededRandom } from '../../threads/random';
import { runAlone } from '../../threads/thread';
import { type LoggedStatement, runScript } from '../script-log';
import { buttonProblem, buttonSql } from './button-sql';
import { Recorder } from './recorder';
import type { EngineAction, EngineSetup } from './scene';
import { imageName, type KnownIndex } from './steps';
import type { Subject } from './subject';

const POOL_BYTES = 64 * 2 ** 20;

const TABLE_GONE: Answer = {
  error: {
    code: 1146,
    sqlstate: '42S02',
    message: 'The table that this button works on is gone. Start the scene again.',
  },
};

function knownIndexes(tables: readonly CatalogTable[]): KnownIndex[] {
  const indexes = tables.flatMap((each) =>
    indexesOf(each.table).map(({ id, space, root, key, shape }) => {
      const table = { database: each.database, name: each.name };
      return { id: String(id), space, root, name: key.name, table, buttonProblem: buttonProblem(each), shape };
    }),
  );
  return indexes.sort((a, b) => a.space - b.space);
}

/** Choosing a key is the button's business and no part of the statement, so it stays out of the trace. */
function keysOf({ thread }: Server, { table: { clustered } }: CatalogTable): number[] {
  const { shape } = clustered;
  const untraced = { ...thread, trace: null };
  const keys = readRecords(untraced, clustered, {}, (at) =>
    isMarkedAt(at) ? Number.NaN : Number(printField(shape.leafFields[0], readKey(at.page.bytes, at.origin, shape)[0])),
  );
  return runAlone(untraced, keys).filter(Number.isSafeInteger);
}

export function engineSubject({ settings, seed, clock, actions }: EngineSetup): Subject {
  const { pageSize, rowFormat, rowWidth } = settings;
  const server = createServer({ pageSize, poolBytes: POOL_BYTES, defaultRowFormat: rowFormat, seed, now: () => clock });
  const client = createClient(server);
  const recorder = new Recorder(server.memory);
  const { recording } = recorder;
  const random = seededRandom(seed);
  const tables = (): CatalogTable[] => runAlone(server.thread, listTables(server));
  server.thread.trace = recorder.hear;
  let indexes: KnownIndex[] = [];
  let listedVersion = server.catalog.version;

  function sqlOf(action: EngineAction, turn: number): string | null {
    if (action.kind === 'sql') return action.text;
    const table = tables().find(
      ({ database, name }) => database === action.table.database && name === action.table.name,
    );
    if (!table || buttonProblem(table)) return null;
    return buttonSql(action, {
      table,
      currentDatabase: currentDatabase(client),
      keys: () => keysOf(server, table),
      rowWidth,
      random,
      turn,
    });
  }

  function run(action: EngineAction, turn: number): LoggedStatement[] {
    const script = sqlOf(action, turn);
    if (script === null) {
      recorder.endStatement(TABLE_GONE, indexes);
      return [{ sql: '', answer: TABLE_GONE }];
    }
    return runScript(client, script, (answer) => {
      if (listedVersion !== server.catalog.version)
        [indexes, listedVersion] = [knownIndexes(tables()), server.catalog.version];
      recorder.endStatement(answer, indexes);
    });
  }

  let setupFailure: LoggedStatement | null = null;
  for (const action of actions) setupFailure ??= run(action, 0).find(({ answer }) => answer.error) ?? null;
  recorder.start();

  const readPage = (id: PageId): Uint8Array | undefined => recording.image(imageName(id));
  return {
    recording,
    identities: recorder.identities,
    initialIndexes: indexes,
    setupFailure,
    readPage,
    survey: (space) => surveyIndexes(enginePages(pageSize, (number) => readPage({ space, number }))),
    checksumOf: () => undefined,
    perform(action, number, opened) {
      recorder.beginAction(number, opened);
      return action.kind === 'find-in-file' ? [] : run(action, number);
    },
  };
}

import { expect, test } from 'vitest';
import { seededRandom } from '../../threads/random';
import { startSession } from '../testing/session';
import { drainQueue, enqueue, readQueue, removeDatabaseRuns, removeEventRuns, takeSoonest } from './queue';

const EVENTS_MAX = 64;
const DATABASES = ['d', 'D', 'e'];
/** The names in one list are those of one event. */
const SPELLINGS = [['a', 'A', 'á', 'a '], ['b', 'B'], ['ab'], ['c'], ['d'], ['e']];

test.each([1, 2, 3, 4])('seed %i: the queue behaves as a list that is sorted by time, and then by arrival', (seed) => {
  const random = seededRandom(seed);
  const pick = (list) => list[random(list.length)];
  const { server } = startSession({ poolBytes: EVENTS_MAX * 16_384 });
  const { memory, systemZone: zone } = server;
  const brief = ({ database, name, at }) => ({ database, name, at });
  let list = [];
  let refusals = 0;
  for (let turn = 0; turn < 3000; turn++) {
    const [database, spellings, at] = [pick(DATABASES), pick(SPELLINGS), 1 + random(12)];
    const event = { database, name: pick(spellings) };
    const choice = random(200);
    if (choice < 150) {
      const add = () => enqueue(memory, { ...event, at, schedule: { kind: 'at', zone, at }, lastExecuted: null });
      if (list.length < EVENTS_MAX) {
        add();
        list = [...list, { ...event, at }].sort((a, b) => a.at - b.at);
      } else {
        expect(add).toThrow('queue is full');
        refusals++;
      }
    } else if (choice < 180) {
      const isWanted = (run) => run.database !== database;
      const soonest = list.find((run) => run.at <= at && isWanted(run)) ?? null;
      const taken = takeSoonest(memory, zone, at, isWanted);
      expect(taken && brief(taken)).toEqual(soonest);
      list = list.filter((run) => run !== soonest);
    } else if (choice < 196) {
      removeEventRuns(memory, event);
      list = list.filter((run) => run.database !== database || !spellings.includes(run.name));
    } else if (choice < 199) {
      removeDatabaseRuns(memory, database);
      list = list.filter((run) => run.database !== database);
    } else {
      expect(drainQueue(memory, zone).map(brief)).toEqual(list);
      list = [];
    }
    expect(JSON.stringify(readQueue(server))).toBe(JSON.stringify(list));
  }
  expect(refusals).toBeGreaterThan(0);
});

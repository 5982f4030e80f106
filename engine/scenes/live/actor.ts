/** What every role has: its view of the server, and a way to send statements and to rest. */
import type { Answer } from '../../server/answer';
import { execute } from '../../server/dispatch';
import { type Connection, createConnection } from '../../server/session/connection';
import type { Server } from '../../server/session/server';
import { type Random, seededRandom } from '../../threads/random';
import { defineStep, type Step, type Task } from '../../threads/thread';
import { shorten } from '../script-log';
import { attachLive, countStatement, type LiveHandle, readControl } from './handle';

export const IDLE_MILLISECONDS = 50;
const QUOTED_CHARACTERS_MAX = 200;

const idleStep = defineStep('idle', (thread, _, milliseconds) => thread.sleep(milliseconds));
export const idle = (milliseconds = IDLE_MILLISECONDS): Step => idleStep(0, milliseconds);

export class Actor {
  readonly server: Server;
  readonly random: Random;
  /** It does not log in, so nothing that the console does to the accounts locks it out. */
  private readonly root: Connection;

  constructor(
    readonly handle: LiveHandle,
    readonly id: number,
    private readonly beforeStatement?: (sql: string) => void,
  ) {
    const { seed, checksOrder, faults } = handle.setup;
    this.server = attachLive(handle, id);
    Object.assign(this.server.thread, { debug: checksOrder ? 'fatal' : 'record', faults: new Set(faults) });
    this.random = seededRandom(Math.imul(seed, 64) + id);
    this.root = createConnection('root', this.server.systemZone);
  }

  *send(sql: string, connection = this.root): Task<Answer> {
    this.beforeStatement?.(sql);
    const answer = yield* execute(this.server, this.server.thread, connection, sql);
    countStatement(this.handle, this.id);
    return answer;
  }

  /** Sends a statement that may fail only with one of the codes given. */
  *demand(sql: string, codes: readonly number[] = [], connection = this.root): Task {
    const { error } = yield* this.send(sql, connection);
    if (error && !codes.includes(error.code)) yield* this.refused(sql, error.message);
  }

  /** Once the console has changed something, any statement may rightly fail. Until then it is the engine's fault. */
  *refused(sql: string, message: string): Task {
    if (readControl(this.handle, 'consoleWrites') === 0) throw wrongAnswer(sql, `failed: ${message}`);
    yield idle();
  }
}

export function wrongAnswer(sql: string, how: string): Error {
  return new Error(`${shorten(sql, QUOTED_CHARACTERS_MAX)} ${how}`);
}

// Runs statements from a user's file on a connection of its own, and keeps the account of what came of them.
import type { Answer } from '../../server/answer';
import { failureOf } from '../../server/answer';
import type { QualifiedName } from '../../server/catalog/definition';
import { execute } from '../../server/dispatch';
import { errors } from '../../server/errors';
import { type Connection, createConnection, dialectOf } from '../../server/session/connection';
import type { Server } from '../../server/session/server';
import { parseStatement } from '../../sql/parse';
import type { Place } from '../../sql/script';
import type { Statement } from '../../sql/statement-tree';
import { runAlone } from '../../threads/thread';

export interface Problem {
  line: number;
  message: string;
}

/** Where events go when nothing in the file names their database. */
const UNNAMED_DATABASE = 'unnamed';

export class Loader {
  readonly connection: Connection;
  readonly vanished: QualifiedName[] = [];
  readonly problems: Problem[] = [];
  eventStatements = 0;

  constructor(private readonly server: Server) {
    this.connection = createConnection('root', server.systemZone);
  }

  ask(statement: Statement | string): Answer {
    return runAlone(this.server.thread, execute(this.server, this.server.thread, this.connection, statement));
  }

  /** Returns whether it worked. */
  run(statement: Statement | string, line: number): boolean {
    return this.note(this.ask(statement), line);
  }

  /** A statement that cannot be parsed is a problem only if it matters. */
  parse(text: string, start: Place, matters = true): Statement | undefined {
    try {
      return parseStatement(text, dialectOf(this.connection.sqlMode));
    } catch (error) {
      const failure = failureOf(error, text, start);
      if (matters) this.note({ error: failure }, start.line);
      return undefined;
    }
  }

  /** A file may take its databases for granted, so one is created when an event needs it. */
  runEventStatement(statement: Statement | undefined, line: number): void {
    this.eventStatements++;
    if (!statement || !('event' in statement)) return;
    if (!statement.event.database) this.connection.database ??= UNNAMED_DATABASE;
    const { database = this.connection.database ?? UNNAMED_DATABASE, name } = statement.event;
    const newHome = statement.kind === 'alter-event' ? statement.renameTo?.database : undefined;
    if (statement.kind !== 'drop-event') this.provideDatabase(newHome ?? database);
    const answer = this.ask(statement);
    if (answer.warnings?.some(({ code }) => code === errors.eventVanished().code))
      this.vanished.push({ database, name });
    this.note(answer, line);
  }

  provideDatabase(name: string): void {
    this.ask({ kind: 'create-database', name, ifNotExists: true, options: {} });
  }

  private note({ error }: Answer, line: number): boolean {
    if (error) this.problems.push({ line, message: `ERROR ${error.code} (${error.sqlstate}): ${error.message}` });
    return !error;
  }
}

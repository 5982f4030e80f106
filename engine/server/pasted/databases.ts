// The databases that pasted text takes for granted. CREATE DATABASE reads the whole catalog back each time, which is
// too slow for a server that has one for each customer, so these are written one by one and announced together.
import { advance, underDictionaryMutex } from '../../storage/handler';
import type { Task } from '../../threads/thread';
import { DEFAULT_COLLATION } from '../../types/collations';
import { databaseExists } from '../catalog/names';
import { writeEntry } from '../catalog/system-table';
import type { Context } from '../session/context';

export class ProvidedDatabases {
  readonly names = new Set<string>();
  private areAnnounced = true;

  constructor(private readonly context: Context) {}

  *provide(database: string): Task {
    const { thread, catalog } = this.context;
    if (!this.names.has(database) && !(yield* databaseExists(this.context, database))) {
      const entry = { database, name: '', text: JSON.stringify({ collation: DEFAULT_COLLATION.name }) };
      yield* underDictionaryMutex(thread, writeEntry(thread, catalog.systemTable, entry));
      this.areAnnounced = false;
    }
    this.names.add(database);
  }

  /** No statement sees the new ones before this. */
  announce(): void {
    if (!this.areAnnounced) advance(this.context.thread.memory, 'catalogVersion');
    this.areAnnounced = true;
  }
}

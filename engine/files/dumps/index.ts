// Events from what a user has at hand: a dump, a script, or the output of SHOW CREATE EVENT or SHOW EVENTS.
import type { QualifiedName } from '../../server/catalog/definition';
import type { Server } from '../../server/session/server';
import { tidyText } from '../text/decode';
import { CREATE_EVENT, isClientOutput, readPrintedRows } from './client-output';
import { Loader, type Problem } from './loader';
import { hasEventStatement, loadScript } from './script';
import { loadShownRows } from './shown';

export interface LoadReport {
  /** A script counts as a dump. */
  kind: 'dump' | 'show-create' | 'show-events';
  /** How many CREATE, ALTER and DROP EVENT statements there were, or rows that stand for one. */
  eventStatements: number;
  /** Refused because their time has passed and they are not to be preserved. */
  vanished: QualifiedName[];
  problems: Problem[];
  advice: string | null;
}

const DUMP_BANNER = /^-- (MariaDB|MySQL) dump /m;
const NO_EVENTS =
  'There are no events in this text. mariadb-dump and mysqldump leave them out unless they are given --events.';

export function looksLikeEvents(written: string): boolean {
  const text = tidyText(written);
  return DUMP_BANNER.test(text) || isClientOutput(text) || hasEventStatement(text);
}

/** Loads at the server's present time. A statement that fails is a problem, and does not stop the rest. */
export function loadEvents(server: Server, written: string): LoadReport {
  const text = tidyText(written);
  const loader = new Loader(server);
  const rows = !DUMP_BANNER.test(text) && isClientOutput(text) ? readPrintedRows(text) : null;
  if (rows) loadShownRows(loader, rows);
  else loadScript(loader, text);
  const { eventStatements, vanished, problems } = loader;
  const kind = !rows ? 'dump' : rows.some(({ cells }) => cells.has(CREATE_EVENT)) ? 'show-create' : 'show-events';
  return { kind, eventStatements, vanished, problems, advice: eventStatements === 0 ? NO_EVENTS : null };
}

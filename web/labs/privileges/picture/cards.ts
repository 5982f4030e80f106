/** A card for every copy of every grant: on disk, in the cache, and in a connection's snapshots. */
import { LEVELS, type Level, suppliedIn } from '../phases';
import { renewedIn } from '../plot';
import { ROOT } from '../presets';
import { hiddenIn } from '../words';
import type { GrantView, PhaseView, PrivilegesFrame } from '../worker';
import { type Holders, ROOT_ACCOUNT } from './holders';

export type Place = 'own' | 'cache' | 'disk';

export interface Chip {
  readonly name: string;
  /** One that is apart is missing from the grant's other copy. */
  readonly look: 'plain' | 'used' | 'added' | 'removed' | 'apart';
}

export interface Card {
  readonly key: string;
  readonly place: Place;
  /** The same for a grant's card on disk and in the cache. */
  readonly grant: string;
  /** Whose line it stands in: a holder's, or a connection's. */
  readonly owner: string;
  /** The account or role that gives it its colour. */
  readonly holder: string;
  readonly level: Level;
  /** What it is on, in full and in the fewest words that its column allows. */
  readonly names: readonly [full: string, brief: string];
  readonly chips: readonly Chip[];
  readonly mark: 'used' | 'apart' | 'stale' | 'hidden' | null;
  readonly isChanged: boolean;
  /** It is on the object that is being checked, or on something that contains it. */
  readonly isRelevant: boolean;
}

const pathOf = ({ database, table, column }: GrantView): string =>
  `${database ?? '*'}.${table ?? '*'}${column === null ? '' : `.${column}`}`;

/** Column names are the only ones in which case does not matter. */
const grantKey = (grantee: string, on: string, level: string): string =>
  JSON.stringify([grantee, level === 'column' ? on.replace(/[^.]*$/, (name) => name.toLowerCase()) : on]);

const ownKey = (connection: string, level: string): string => JSON.stringify([connection, level]);

function chipsOf(now: readonly string[], was: readonly string[], used: readonly string[] = [], twin = now): Chip[] {
  const lookOf = (name: string): Chip['look'] => {
    if (!now.includes(name)) return 'removed';
    if (!was.includes(name)) return 'added';
    return used.includes(name) ? 'used' : twin.includes(name) ? 'plain' : 'apart';
  };
  return [...new Set([...was, ...now])].map((name) => ({ name, look: lookOf(name) }));
}

/** The privileges that a phase took from each card. A card of which it had no use is there with none. */
export function takenIn(phase: PhaseView, connection: string): Map<string, string[]> {
  const supplied = suppliedIn(phase);
  if (phase.fromSnapshot) return new Map([[`own ${ownKey(connection, phase.phase)}`, supplied]]);
  const level = phase.phase === 'refresh' ? 'table' : phase.phase;
  return new Map(
    phase.rows
      .filter(({ matched }) => matched)
      .map(({ grantee, on, bits }) => [
        `cache ${grantKey(grantee, on, level)}`,
        supplied.filter((bit) => bits.includes(bit)),
      ]),
  );
}

function snapshotCards(frame: PrivilegesFrame, used: ReadonlyMap<string, string[]>): Card[] {
  const renewed = renewedIn(frame);
  return frame.state.connections.flatMap((connection) => {
    const { name, account, database, stale } = connection;
    const was = frame.before.connections.find((each) => each.name === name);
    const levels = name === ROOT ? [] : database === null ? (['global'] as const) : (['global', 'database'] as const);
    return levels.map((level): Card => {
      const [grant, on] = [ownKey(name, level), level === 'global' ? '*.*' : `${database}.*`];
      const key = `own ${grant}`;
      return {
        key,
        grant,
        level,
        place: 'own',
        owner: name,
        holder: account,
        names: [on, on],
        chips: chipsOf(connection[`${level}Bits`], was?.[`${level}Bits`] ?? [], used.get(key)),
        mark: stale.includes(level) ? 'stale' : used.get(key)?.length ? 'used' : null,
        isChanged: renewed?.name === name && renewed.levels.includes(level),
        isRelevant: used.has(key),
      };
    });
  });
}

export function cardsOf(frame: PrivilegesFrame): Card[] {
  const { state, before, check } = frame;
  const phases = check?.phases ?? [];
  const used = new Map<string, string[]>();
  for (const [key, bits] of phases.flatMap((phase) => [...takenIn(phase, check?.move.connection ?? '')]))
    used.set(key, [...(used.get(key) ?? []), ...bits]);
  const hidden = new Set(
    phases.flatMap((phase) => {
      const row = hiddenIn(phase);
      return row ? `cache ${grantKey(row.grantee, row.on, phase.phase)}` : [];
    }),
  );
  const object = phases.at(-1)?.object;
  const old = new Map(before.grants.map((grant) => [grant.key, grant]));
  const gone = before.grants.map((grant) => ({ ...grant, disk: null, cache: null }));
  const grants = new Map([...gone, ...state.grants].map((grant) => [grant.key, grant]));

  const copies = [...grants.values()]
    .filter(({ grantee }) => grantee !== ROOT_ACCOUNT)
    .sort((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level) || (a.key < b.key ? -1 : 1))
    .flatMap((view) =>
      (['cache', 'disk'] as const).map((place): Card => {
        const { grantee, level, database, table, column } = view;
        const grant = grantKey(grantee, pathOf(view), level);
        const key = `${place} ${grant}`;
        const twin = view[place === 'disk' ? 'cache' : 'disk'] ?? [];
        const chips = chipsOf(view[place] ?? [], old.get(view.key)?.[place] ?? [], used.get(key), twin);
        const drift = String(view.disk) === String(view.cache) ? null : 'apart';
        const covers =
          (database ?? object?.database) === object?.database && (table ?? object?.table) === object?.table;
        return {
          key,
          place,
          grant,
          level,
          chips,
          owner: grantee,
          holder: grantee,
          names: column === null ? [pathOf(view), table ?? pathOf(view)] : [`${table}.${column}`, column],
          mark: hidden.has(key) ? 'hidden' : (drift ?? (used.get(key)?.length ? 'used' : null)),
          isChanged: chips.some(({ look }) => look === 'added' || look === 'removed'),
          isRelevant: used.has(key) || (object !== undefined && covers),
        };
      }),
    );
  return [...snapshotCards(frame, used), ...copies];
}

/** A role that has a privilege which a phase did not find, on the very object, and that is not active. */
export function sleeperFor(phase: PhaseView, cards: readonly Card[], { list }: Holders): string | undefined {
  const asleep = new Set(list.flatMap(({ name, standing }) => (standing === 'asleep' ? name : [])));
  return cards.find(
    ({ place, level, holder, isRelevant, chips, names }) =>
      place === 'cache' &&
      level === phase.phase &&
      isRelevant &&
      asleep.has(holder) &&
      (level !== 'column' || names[1] === phase.column) &&
      chips.some(({ name }) => phase.open.includes(name)),
  )?.holder;
}

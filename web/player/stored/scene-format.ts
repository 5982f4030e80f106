/**
 * A scene as links, files and lessons hold it: a set-up, the actions since, a playhead, and what is being looked at.
 * This is a released format. It is spelled out here, apart from the engine's types, so that no change to those alters it.
 */
import * as v from 'valibot';
import { bodyOf, checked, writeDocument } from './documents';

const STEPS_MAX = 10_000_000;
const LAST_INSTANT = Date.UTC(2040, 0) / 1000;

const whole = (min: number, max: number) => v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));
const count = whole(0, STEPS_MAX);
const text = v.string();
const key = v.pipe(v.number(), v.safeInteger());
const list = <Item extends v.GenericSchema>(item: Item) => v.pipe(v.array(item), v.readonly());
const object = v.strictObject;
const kind = v.literal;

/** A fraction is a step that lies between two of the engine's. */
const position = v.pipe(v.number(), v.minValue(0), v.maxValue(STEPS_MAX));
export const POSITION = v.union([position, kind('end')], 'Expected a step number or "end"');

/** Seconds since 1970, or a time such as 2027-03-14T07:00:00Z. */
const instant = v.pipe(
  v.union([v.number(), v.pipe(text, v.isoTimestamp())], 'Expected seconds, or a time such as 2027-03-14T07:00:00Z'),
  v.transform((time) => (typeof time === 'string' ? Date.parse(time) / 1000 : time)),
  v.minValue(0),
  v.maxValue(LAST_INSTANT),
);
const script = object({ kind: v.picklist(['sql', 'import']), text });
const sql = object({ kind: kind('sql'), text });

/** `preset` names the ready scene that it began as, for the title and the notes. */
const COMMON = { preset: v.optional(text), position: v.optional(POSITION, 'end') };

const page = object({ space: whole(0, 2 ** 32), number: whole(0, 2 ** 32) });
const offset = whole(0, 65_535);
const table = v.optional(object({ database: text, name: text }), { database: 'd', name: 't' });
const ROW_ACTIONS = [
  sql,
  object({ kind: kind('insert'), table, keys: v.nullable(list(key)) }),
  object({ kind: v.picklist(['delete', 'find', 'update', 'grow']), table, key: v.nullable(key) }),
  object({ kind: kind('load'), table, order: v.picklist(['ascending', 'descending', 'random']), count }),
] as const;

const pages = object({
  kind: kind('pages'),
  ...COMMON,
  setup: v.variant('kind', [
    object({
      kind: kind('engine'),
      settings: object({
        pageSize: v.optional(v.pipe(v.number(), v.values([4096, 8192, 16384, 32768, 65536])), 16384),
        rowFormat: v.optional(v.picklist(['dynamic', 'compact', 'redundant']), 'dynamic'),
        rowWidth: whole(0, 65_535),
      }),
      seed: v.optional(count, 1),
      clock: v.optional(instant, '2026-01-01T00:00:00Z'),
      actions: list(v.variant('kind', ROW_ACTIONS)),
    }),
    object({
      kind: kind('sample'),
      definition: v.optional(text),
      damage: v.optional(object({ page: count, offset, value: whole(0, 255) })),
    }),
  ]),
  actions: v.optional(
    list(
      v.variant('kind', [
        ...ROW_ACTIONS,
        object({ kind: kind('damage'), page, offset, value: whole(0, 255) }),
        object({ kind: kind('repair') }),
        object({ kind: kind('find-in-file'), indexId: text, key: text }),
      ]),
    ),
    [],
  ),
  opened: v.optional(list(object({ action: count, from: count, to: count })), []),
  view: v.optional(
    object({
      choice: v.nullish(v.union([object({ page }), object({ indexId: text })])),
      selected: v.nullish(
        object({
          page: whole(0, 2 ** 32),
          origin: v.optional(offset),
          slot: v.optional(offset),
          byte: v.optional(offset),
        }),
      ),
      zoom: v.optional(v.picklist(['Whole page', 'Records', 'Hex'])),
      level: v.optional(v.picklist(['Tree', 'Page', 'Bytes'])),
    }),
    {},
  ),
});

const thread = whole(0, 16);
const stage = object({
  kind: v.picklist(['latches', 'rwlocks']),
  ...COMMON,
  setup: object({
    scenario: v.picklist(['mutex', 'rw-latch', 'prlock', 'prlock-destroy', 'mdl-detector', 'latch-order']),
    // Only the engine has the list of faults, so the lab checks the names as it opens the scene.
    faults: v.optional(list(v.string('Expected a fault’s name')), []),
    threads: whole(1, 16),
    rounds: v.optional(whole(1, 3), 1),
  }),
  actions: v.optional(
    list(
      v.variant('kind', [
        object({ kind: kind('step'), thread }),
        object({ kind: kind('wait'), seconds: whole(1, 100_000) }),
        object({
          kind: kind('run'),
          thread,
          until: v.union([v.picklist(['blocked', 'operation-done']), object({ before: text })]),
        }),
        object({ kind: kind('finish'), seed: count }),
        object({ kind: kind('explore') }),
      ]),
    ),
    [],
  ),
  view: v.optional(object({}), {}),
});

const arrivals = object({
  kind: kind('arrivals'),
  ...COMMON,
  setup: v.optional(object({}), {}),
  actions: v.pipe(
    v.array(object({ mode: v.picklist(['S', 'X']), at: whole(1, 1000), hold: whole(1, 100) })),
    v.minLength(1),
    v.maxLength(16),
    v.readonly(),
  ),
  view: v.optional(object({}), {}),
});

const report = object({
  kind: kind('report'),
  ...COMMON,
  setup: object({ title: text, text }),
  actions: v.optional(list(object({ kind: kind('read') })), []),
  view: v.optional(object({}), {}),
});

export const EVENT_STEPS_MAX = 100_000;
const at = { position: whole(0, EVENT_STEPS_MAX) };
const events = object({
  kind: kind('events'),
  ...COMMON,
  position: v.pipe(
    COMMON.position,
    v.check((step) => step === 'end' || step <= EVENT_STEPS_MAX, 'A scene of events has at most 100,000 steps'),
  ),
  setup: object({ zone: text, systemZone: v.optional(text, 'UTC'), start: instant, script }),
  actions: v.optional(
    list(
      v.variant('kind', [
        object({ ...at, ...sql.entries }),
        object({
          ...at,
          kind: kind('restart'),
          scheduler: v.picklist(['ON', 'OFF', 'DISABLED']),
          damaged: v.optional(v.boolean(), false),
        }),
        object({ ...at, kind: kind('jump'), to: instant }),
      ]),
    ),
    [],
  ),
  length: v.optional(whole(0, EVENT_STEPS_MAX)),
  view: object({
    window: v.pipe(
      object({ from: instant, to: instant }),
      v.check(({ from, to }) => from < to, 'Expected "from" to come before "to"'),
    ),
    around: v.nullish(object({ instant, before: v.number(), after: v.number() })),
    selected: v.nullish(object({ event: text, instant, which: v.picklist(['nearest', 'next']) })),
    showsUtcRule: v.optional(v.boolean()),
    showsForecast: v.optional(v.boolean()),
    plot: v.optional(v.picklist(['timeline', 'by-date'])),
  }),
});

const login = object({ user: text, host: text, database: v.optional(v.nullable(text), null) });
const privileges = object({
  kind: kind('privileges'),
  ...COMMON,
  setup: object({ script, logins: v.record(text, login) }),
  actions: v.optional(
    list(
      v.variant('kind', [
        object({ ...sql.entries, connection: text, asks: v.optional(v.boolean()), during: v.optional(count) }),
        object({ kind: kind('login'), connection: text, login }),
      ]),
    ),
    [],
  ),
  view: v.optional(object({ connection: v.optional(text), asks: v.optional(v.boolean()) }), {}),
});

const connection = whole(0, 2);
const job = v.variant('kind', [
  sql,
  object({ kind: kind('lookup'), name: text }),
  object({ kind: kind('open'), database: text, name: text }),
  object({ kind: kind('release') }),
]);
const servers = object({
  kind: kind('servers'),
  ...COMMON,
  setup: object({ text, faults: v.optional(list(text), []) }),
  actions: v.optional(
    list(
      v.variant('kind', [
        object({ kind: kind('begin'), connection, job }),
        object({ kind: v.picklist(['step', 'run']), connection }),
      ]),
    ),
    [],
  ),
  view: v.optional(object({ selected: v.optional(text) }), {}),
});

const live = object({
  kind: kind('live'),
  ...COMMON,
  setup: object({
    workload: v.picklist(['mixed', 'ascending', 'random', 'read-mostly']),
    connections: v.optional(whole(1, 16), 4),
    checksOrder: v.optional(v.boolean(), false),
    restMilliseconds: v.optional(v.picklist([400, 200, 20, 2, 0]), 20),
    checkpointsFirst: v.optional(v.boolean()),
  }),
  // Real threads do not repeat, so an action is a state to bring the server to, after at least so many statements.
  actions: v.optional(list(object({ kind: v.picklist(['run', 'pause', 'crash']), statements: count })), []),
  view: v.optional(object({}), {}),
});

export const SCENE = v.variant('kind', [pages, stage, arrivals, report, events, privileges, servers, live]);

export type Scene = v.InferOutput<typeof SCENE>;
export type SceneOf<Kind extends Scene['kind']> = Scene extends infer Each
  ? Each extends { readonly kind: infer Own }
    ? Kind extends Own
      ? Each
      : never
    : never
  : never;

export const writeScene = (scene: Scene, indent?: number): string => writeDocument('scene', { scene }, indent);

export const readScene = (text: string): Scene =>
  checked(v.strictObject({ scene: SCENE }), bodyOf(text, 'scene')).scene;

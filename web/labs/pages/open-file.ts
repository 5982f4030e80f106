/** Handing a tablespace to the worker, which verifies it. A large one gives a page to look at meanwhile. */
import { proxy } from 'comlink';
import { create } from 'zustand';
import type { EngineWorker } from '../../workers/engine-worker';
import { fetchSample, type SampleSetup } from './presets';
import type { OpenFile } from './view';
import type { FileSummary, FileWitness, PagesApi, PagesFrame, PagesScene } from './worker';

type Engine = EngineWorker<PagesApi>;

export const ON_A_FILE: PagesScene = { setup: { kind: 'file' }, actions: [], opened: [] };

interface Verifying {
  readonly name: string;
  readonly share: number | null;
  readonly preview: PagesFrame | null;
}

const IDLE: Verifying = { name: '', share: null, preview: null };

export const useVerifying = create<Verifying>(() => IDLE);

/** Gives the file's summary, or the reason why it cannot be shown, to follow its name. */
export async function verify(engine: Engine, file: File, showsPreview = false): Promise<FileSummary | string> {
  // The worker's reports do not come by the same channel as its answer, and can be later.
  let isDone = false;
  const report = (change: Partial<Verifying>): void =>
    void (isDone || useVerifying.setState({ name: file.name, ...change }));
  const witness: FileWitness = {
    preview: (frame) => report({ preview: showsPreview && frame.focus ? frame : null }),
    progress: (share) => report({ share }),
  };
  try {
    return await engine.call(async (api) => api.openFile(file, proxy(witness)));
  } finally {
    isDone = true;
    useVerifying.setState(IDLE);
  }
}

export const define = (engine: Engine, text: string): Promise<FileSummary | string> =>
  engine.call(async (api) => api.defineFile(text));

export async function reopen(engine: Engine, open: OpenFile | null): Promise<void> {
  if (open) await verify(engine, open.file);
  if (open?.definition) await define(engine, open.definition);
}

export async function loadSample(
  engine: Engine,
  sample: SampleSetup,
  open: OpenFile | null,
  parked: OpenFile['parked'],
): Promise<OpenFile> {
  const definition = sample.definition ?? null;
  if (open?.definition === definition && JSON.stringify(open.sample) === JSON.stringify(sample)) return open;
  const file = await fetchSample(sample);
  let summary = await verify(engine, file);
  if (definition && typeof summary !== 'string') summary = await define(engine, definition);
  if (typeof summary === 'string') throw new Error(summary);
  return { file, summary, definition, sample, parked };
}

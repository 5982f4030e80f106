/** The worker in which the Pages lab's engine runs. */
import { expose } from 'comlink';
import {
  type Choice,
  type FileDesk,
  type FileWitness,
  type PagesScene,
  PagesSession,
  type PagesTimeline,
  type RunRarer,
} from '../../engine/index';

class NotLoaded extends Error {}

let rarer: RunRarer | undefined;
const session = new PagesSession((context, statement) => {
  if (!rarer) throw new NotLoaded();
  return rarer(context, statement);
});

/** A session keeps nothing of a play that throws, so the scene is simply played again. */
async function play(scene: PagesScene): Promise<PagesTimeline> {
  try {
    return session.play(scene);
  } catch (error) {
    if (!(error instanceof NotLoaded)) throw error;
    rarer = (await import('./pages-statements')).runRarer;
    return session.play(scene);
  }
}

let desk: FileDesk | undefined;

const api = {
  play,
  frame: (position: number, choice: Choice | null) => session.frame(position, choice),
  tally: (position: number) => session.tally(position),
  defineFile: (text: string) => desk?.define(text) ?? 'No file is open.',
  rowsOf: (page: number) => desk?.rowsOf(page) ?? null,
  async openFile(file: Blob, witness: FileWitness) {
    const readers = await import('./pages-files');
    const source = await readers.sourceOf(file);
    desk ??= new readers.FileDesk(session);
    return typeof source === 'string' ? source : desk.open(source, witness);
  },
};

export type PagesApi = typeof api;

expose(api);

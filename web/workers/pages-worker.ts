/** The worker in which the Pages lab's engine runs. */
import { expose } from 'comlink';
import { type Choice, type PagesScene, PagesSession } from '../../engine/index';
import { sourceOf } from './file-source';

const session = new PagesSession();

const api = {
  play: (scene: PagesScene) => session.play(scene),
  frame: (position: number, choice: Choice | null) => session.frame(position, choice),
  tally: (position: number) => session.tally(position),
  defineFile: (text: string) => session.defineFile(text),
  rowsOf: (page: number) => session.rowsOf(page),
  async openFile(file: Blob, progress: (share: number) => void) {
    const source = await sourceOf(file);
    return typeof source === 'string' ? source : session.openFile(source, (share) => void progress(share));
  },
};

export type PagesApi = typeof api;

expose(api);

/** The worker in which the Pages lab's engine runs. */
import { expose } from 'comlink';
import { type Choice, type PagesScene, PagesSession } from '../../engine/index';
import { sourceOf } from './file-source';

const session = new PagesSession();

const api = {
  play: (scene: PagesScene) => session.play(scene),
  frame: (position: number, choice: Choice | null) => session.frame(position, choice),
  async openFile(file: Blob) {
    const source = await sourceOf(file);
    return typeof source === 'string' ? source : session.openFile(source);
  },
};

export type PagesApi = typeof api;

expose(api);

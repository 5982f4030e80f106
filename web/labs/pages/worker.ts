/** The lab's worker, and its only door to the engine. Its other files import types from here, and nothing else. */
import { expose } from 'comlink';
import {
  type Choice,
  type FileWitness,
  OpenFiles,
  type PagesScene,
  PagesSession,
} from '../../../engine/scenes/pages/index';
import { sourceOf } from '../../workers/file-source';

export type * from '../../../engine/scenes/pages/index';

const session = new PagesSession();
const openFiles = new OpenFiles(session);

const api = {
  play: (scene: PagesScene) => session.play(scene),
  frame(position: number, choice: Choice | null) {
    const frame = session.frame(position, choice);
    const { focus } = frame;
    const isLeafOfFile = focus?.index.table === null && focus.page.header.level === 0;
    return { ...frame, rows: isLeafOfFile ? openFiles.rowsOf(focus.page.id.number) : null };
  },
  tally: (position: number) => session.tally(position),
  defineFile: (text: string) => openFiles.define(text),
  async openFile(file: Blob, witness: FileWitness) {
    const source = await sourceOf(file);
    return typeof source === 'string' ? source : openFiles.open(source, witness);
  },
};

export type PagesApi = typeof api;

expose(api);

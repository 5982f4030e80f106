/** What the Pages lab may use of the engine. */

export type { Choice, FileMap, FocusView, PagesFrame, Pane } from './frame';
export type { FileSummary, FileWitness } from './open-files';
export { OpenFiles } from './open-files';
export type { HeaderView, PageView, RecordView } from './page-view';
export type { Reshape } from './reshape';
export type { EngineAction, Fold, LoadOrder, PagesAction, PagesScene, PagesSettings, RowFormat } from './scene';
export type { Comparison } from './search-trail';
export { type ActionSpan, PagesSession, type PagesTimeline, type Tally } from './session';
export type { FoldEvent, HeldLatch, IndexEntry, PagesEvent } from './steps';
export type { TreePage, TreeView } from './tree-view';

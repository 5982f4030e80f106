/** What the Pages lab may use of the engine. */

export type { FileMap } from './file-map';
export type { FileWitness } from './file-opening';
export type { FileSummary, PageRows } from './file-summary';
export type { Choice, FocusView, PagesFrame } from './frame';
export { OpenFiles } from './open-files';
export type { HeaderView, PageView, RecordView } from './page-view';
export type { Pane } from './panes';
export type { Reshape } from './reshape';
export type { EngineAction, Fold, LoadOrder, PagesAction, PagesScene, PagesSettings, RowFormat } from './scene';
export type { Comparison } from './search-trail';
export { type ActionSpan, PagesSession, type PagesTimeline, type Tally } from './session';
export type { FoldEvent, HeldLatch, IndexEntry, PagesEvent } from './steps';
export type { TreePage, TreeView } from './tree-view';

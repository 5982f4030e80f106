/** What the app's workers may use of the engine. */
export { type ByteSource, bytesSource, isGzip } from './files/tablespace';
export type { Choice, FocusView, PagesFrame } from './scenes/pages/frame';
export type { HeaderView, PageView, RecordView } from './scenes/pages/page-view';
export type {
  EngineAction,
  EngineSetup,
  Fold,
  LoadOrder,
  PagesAction,
  PagesScene,
  PagesSettings,
  RowFormat,
  TableName,
} from './scenes/pages/scene';
export { type ActionSpan, type FileSummary, PagesSession, type PagesTimeline } from './scenes/pages/session';
export type { FoldEvent, HeldLatch, IndexEntry, LoggedStatement, PagesEvent, ShownAnswer } from './scenes/pages/steps';
export type { TreePage, TreeView } from './scenes/pages/tree-view';

/**
 * Trace events are the facts that the engine reports as it works. Each layer adds its own union to this registry, so
 * that a listener sees them all typed without this layer knowing any of them.
 * @public
 */
// biome-ignore lint/suspicious/noEmptyInterface: filled by declaration merging
export interface TraceEventRegistry {}

export type TraceEvent = TraceEventRegistry[keyof TraceEventRegistry];

/** Called as `trace?.({...})`, so that tracing off costs a branch and builds nothing. */
export type Trace = (event: TraceEvent) => void;

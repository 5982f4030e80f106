/** What a live server can be asked to run. */

export const WORKLOADS = ['ascending', 'random', 'read-mostly', 'mixed'] as const;
export type Workload = (typeof WORKLOADS)[number];
export const CONNECTIONS_MAX = 16;

/** A semaphore report as a scene. All of it is known at once; a position only says how far its trail has been followed. */
import { readReport, type SemaphoreReport } from '../../files/reports/index';
import { type Forest, forestOf } from './forest';

/** A lesson gives text, and may keep its reading back. A user's file has been read already. */
export type ReportScene = { readonly text: string; readonly isRead: boolean } | { readonly report: SemaphoreReport };

export interface ReportTimeline extends Forest {
  readonly report: SemaphoreReport;
  /** If not, only the text may be shown. */
  readonly isRead: boolean;
}

export class ReportSession {
  play(scene: ReportScene): ReportTimeline {
    const report = 'report' in scene ? scene.report : readReport(scene.text);
    if ('problem' in report) throw new Error(`its text is not a semaphore report: ${report.problem}`);
    return { report, isRead: 'report' in scene || scene.isRead, ...forestOf(report) };
  }

  frame(position: number): { readonly followed: number } {
    return { followed: position };
  }
}

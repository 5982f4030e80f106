import { fileLeftOut, type Keeper, subscriberTo } from '../../player/lab-adapter';
import { NO_PLAYER } from '../../player/player';
import { readContent } from '../../workers/files';
import { LATCH_PRESETS } from './presets';
import { reportFacts, showReport, useReport } from './report/store';
import { stageKeeper } from './stage-keeper';
import { createStageLab } from './stage-lab';

export const lab = createStageLab(LATCH_PRESETS[0]);

const stage = stageKeeper('latches', lab, LATCH_PRESETS);

export const keeper: Keeper = {
  player: () => (useReport.getState().opened ? NO_PLAYER : lab.player),
  capture() {
    const { opened } = useReport.getState();
    if (opened?.scene) return { scene: opened.scene, title: opened.name };
    const captured = stage.capture();
    const leftOut = opened && fileLeftOut(opened.name);
    return captured && leftOut ? { ...captured, leftOut } : captured;
  },
  async open(scene) {
    if (scene.kind !== 'report') {
      showReport(null);
      return stage.open(scene);
    }
    const content = await readContent(new Blob([scene.setup.text]), false, () => {});
    if (content.kind !== 'report') throw new Error('its text is not a semaphore report');
    showReport({ name: scene.setup.title, report: scene.actions.length > 0 ? content.report : null, scene });
  },
  reset() {
    showReport(null);
    stage.reset();
  },
  async facts(position) {
    const { opened } = useReport.getState();
    if (!opened) return stage.facts(position);
    return opened.report ? reportFacts(opened.report) : {};
  },
  subscribe: subscriberTo(stage, useReport),
};

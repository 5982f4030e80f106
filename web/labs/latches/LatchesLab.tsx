import { type ReactElement, useState } from 'react';
import { Paste } from '../../components/Paste';
import { type OfferOf, offerText, useOffers } from '../../player/offered-file';
import { ScenePicker } from '../../player/ScenePicker';
import { LATCH_PRESETS } from './presets';
import { ReportView } from './report/ReportView';
import { StageLabView } from './StageLabView';
import { createStageLab } from './stage-lab';

const lab = createStageLab(LATCH_PRESETS[0]);

export default function LatchesLab(): ReactElement {
  const preset = lab.use((state) => state.preset);
  const [opened, open] = useState<OfferOf<'report'> | null>(null);
  useOffers('report', open);
  if (opened) return <ReportView name={opened.file.name} report={opened.report} onClose={() => open(null)} />;
  return (
    <StageLabView
      name="Latches lab"
      lab={lab}
      picker={<ScenePicker scenes={LATCH_PRESETS} current={preset} onChoose={lab.choose} />}
      own={
        <Paste
          title="Paste a real report"
          label="Semaphore report"
          hint="SHOW ENGINE INNODB STATUS, or the error log’s warnings of a long semaphore wait."
          action="Show who waits"
          onLoad={offerText}
        />
      }
      colophon="This is InnoDB’s classic spin mutex and wait array. MySQL keeps a descendant; MariaDB replaced them in 10.6."
    />
  );
}

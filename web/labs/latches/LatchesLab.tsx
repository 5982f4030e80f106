import type { ReactElement } from 'react';
import { Paste } from '../../components/widgets/Paste';
import { type OfferOf, offerText, useOffers } from '../../player/offered-file';
import { ScenePicker } from '../../player/ScenePicker';
import { lab } from './keeper';
import { LATCH_PRESETS } from './presets';
import { ReportView } from './report/ReportView';
import { showReport, useReport } from './report/store';
import { StageLabView } from './StageLabView';

const openReport = ({ file, report }: OfferOf<'report'>): void => showReport({ name: file.name, report, scene: null });

export default function LatchesLab(): ReactElement {
  const preset = lab.use((state) => state.preset);
  const { opened } = useReport();
  useOffers('report', openReport);
  if (opened) return <ReportView {...opened} />;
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

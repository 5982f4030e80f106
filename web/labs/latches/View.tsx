import { type ReactElement, use } from 'react';
import { Paste } from '../../components/widgets/Paste';
import { type OfferOf, offerText, useOffers } from '../../player/offered-file';
import { useIsPointedAt } from '../../player/parts';
import { SurroundingsContext } from '../../player/surroundings';
import { DockMenu } from '../kit/Dock';
import { adapter, lab, useActive } from './lab';
import { MutexPicture } from './mutex/MutexPicture';
import { openReport, adapter as reportAdapter } from './report/lab';
import { ReportView } from './report/ReportView';
import { type PictureProps, SteppingView } from './stepping/SteppingView';

import { TreePicture } from './tree/TreePicture';

const COLOPHON =
  'This is InnoDB’s classic spin mutex and wait array. MySQL keeps a descendant; MariaDB replaced them in 10.6.';

const PASTE = 'Paste a real report';

function takeReport({ file, report }: OfferOf<'report'>): void {
  void openReport(file.name, report, adapter.capture());
  useActive.setState({ part: reportAdapter });
}

function closeReport(): void {
  if (lab.adapter.current()) useActive.setState({ part: lab.adapter });
  else void adapter.choose(adapter.presets[0].id);
}

function ScenarioPicture(props: PictureProps): ReactElement {
  return props.step.scene.scenario === 'mutex' ? <MutexPicture {...props} /> : <TreePicture {...props} />;
}

export default function View(): ReactElement {
  const isReport = useActive(({ part }) => part === reportAdapter);
  const isInLesson = Boolean(use(SurroundingsContext).guide);
  const hasPaste = useIsPointedAt(PASTE) || !isInLesson;
  useOffers('report', takeReport);
  if (isReport) return <ReportView onClose={closeReport} />;
  return (
    <SteppingView name="Latches lab" lab={lab} picture={ScenarioPicture} colophon={COLOPHON}>
      {hasPaste && (
        <DockMenu label={PASTE}>
          <Paste
            label="Semaphore report"
            hint="SHOW ENGINE INNODB STATUS, or the error log’s warnings of a long semaphore wait."
            action="Show who waits"
            onLoad={offerText}
          />
        </DockMenu>
      )}
    </SteppingView>
  );
}

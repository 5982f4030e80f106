import { lazy, type ReactElement, use } from 'react';
import { type OfferOf, useOffers } from '../../player/offered-file';
import { SurroundingsContext, useIsPointedAt } from '../../player/surroundings';
import { DockMenu } from '../kit/Dock';
import { adapter, lab, useActive } from './lab';
import { openReport, adapter as reportAdapter } from './report/lab';
import { ReportPaste, ReportView } from './report/ReportView';
import { SteppingView } from './stepping/SteppingView';

const COLOPHON =
  'This is InnoDB’s classic spin mutex and wait array. MySQL keeps a descendant; MariaDB replaced them in 10.6.';

/** Only a stored scene brings a read-write lock into this lab. */
const LockPicture = lazy(async () => ({ default: (await import('../rwlocks/stepped/SteppedPicture')).SteppedPicture }));

const PASTE = 'Paste a real report';

function takeReport({ file, report }: OfferOf<'report'>): void {
  void openReport(file.name, report, adapter.capture());
  useActive.setState({ part: reportAdapter });
}

function closeReport(): void {
  if (lab.adapter.current()) useActive.setState({ part: lab.adapter });
  else void adapter.choose(adapter.presets[0].id);
}

/** @public The registry loads this by its path, which knip cannot follow. */
export default function View(): ReactElement {
  const isReport = useActive(({ part }) => part === reportAdapter);
  const isInLesson = Boolean(use(SurroundingsContext).guide);
  const hasPaste = useIsPointedAt(PASTE) || !isInLesson;
  useOffers('report', takeReport);
  if (isReport) return <ReportView onClose={closeReport} />;
  return (
    <SteppingView name="Latches lab" lab={lab} picture={LockPicture} colophon={COLOPHON}>
      {hasPaste && (
        <DockMenu label={PASTE}>
          <ReportPaste />
        </DockMenu>
      )}
    </SteppingView>
  );
}

/** The dock. */

import { type ReactElement, use } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { Button, Choices } from '../../../components/widgets/Button';
import { Console, createConsole } from '../../../components/widgets/Console';
import { SurroundingsContext, useIsPointedAt } from '../../../player/surroundings';
import { DockMenu, MenuPaste } from '../../kit/Dock';
import { act, chooseZone, closeImport, goToChange, importText, showForecast, showPlot } from '../commands';
import { findingsShown } from '../Findings';
import { lab, OWN_ZONE } from '../lab';
import { EventForm } from './EventForm';
import { ServerControls } from './ServerControls';
import { ViewControls } from './ViewControls';
import { ZonePicker } from './ZonePicker';

const sqlConsole = createConsole((text) => act({ kind: 'sql', text }));

const PLOTS = [
  ['timeline', 'Timeline'],
  ['by-date', 'Time of day'],
] as const;

function ZoneControls({ zone }: { readonly zone: string }): ReactElement {
  return (
    <>
      <ZonePicker label="Zone or city" zone={zone} onChoose={(chosen) => chooseZone('zone', chosen)} />
      <div className={ui.choices}>
        <Button onClick={() => goToChange(-1)}>Previous change</Button>
        <Button onClick={() => goToChange(1)}>Next change</Button>
      </div>
      {zone !== OWN_ZONE && (
        <button type="button" className={ui.link} onClick={() => chooseZone('zone', OWN_ZONE)}>
          Use your own, {OWN_ZONE}
        </button>
      )}
    </>
  );
}

export function Controls(): ReactElement | null {
  const { step, view, preset } = lab.use();
  const { guide } = use(SurroundingsContext);
  const isZonePointedAt = useIsPointedAt('Time zone');
  if (!step) return null;
  const { after: frame, scene } = step;
  const isForecastNext = preset?.outlookSeconds !== undefined || step.position === step.timeline.length;
  const found = findingsShown(frame, view).length;
  return (
    <>
      {view.imported && <Button onClick={closeImport}>Close it</Button>}
      <Button
        primary={!view.showsForecast && !guide && isForecastNext}
        onClick={() => showForecast(!view.showsForecast)}
      >
        {view.showsForecast ? 'Hide' : 'Show'} the forecast
      </Button>
      {(!guide || found > 0) && (
        <Button aria-pressed={view.showsFindings} onClick={() => lab.setView({ showsFindings: !view.showsFindings })}>
          Findings{found > 0 && ` (${found})`}
        </Button>
      )}
      <Choices label="Plot" value={view.plot} options={PLOTS} onChange={showPlot} />
      <DockMenu label="View">
        <ViewControls />
      </DockMenu>
      {/* Another zone builds the scene afresh, so a lesson has it only where it points at it. */}
      {(!guide || isZonePointedAt) && (
        <DockMenu label="Time zone">
          <ZoneControls zone={scene.zone} />
        </DockMenu>
      )}
      <DockMenu label="Edit events" names={['Create or edit an event']}>
        <EventForm frame={frame} />
      </DockMenu>
      <DockMenu label="Scheduler" names={['Switch off, restart, jump']}>
        <ServerControls frame={frame} />
      </DockMenu>
      <DockMenu label="Paste yours" names={['Paste your own events']}>
        <MenuPaste
          label="Dump or SHOW output"
          hint="A dump made with --events, or the output of SHOW CREATE EVENT or SHOW EVENTS. Or drop the file anywhere."
          action="Show their coming year"
          onLoad={(text) => void importText('Pasted text', text)}
        />
      </DockMenu>
      <Console model={sqlConsole} example="SHOW EVENTS;" statements={frame.answers} />
    </>
  );
}

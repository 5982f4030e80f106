import { type ReactElement, use } from 'react';
import { Button } from '../../../components/widgets/Button';
import { Console, createConsole } from '../../../components/widgets/Console';
import { Section } from '../../../components/widgets/Panel';
import { LineProblems, Paste } from '../../../components/widgets/Paste';
import { Problem } from '../../../components/widgets/Problem';
import { Term } from '../../../components/widgets/Term';
import { Working } from '../../../components/widgets/Working';
import { counted } from '../../../components/wording';
import { ScenePicker } from '../../../player/ScenePicker';
import { SurroundingsContext } from '../../../player/surroundings';
import { type EventsFrame, eventsEngine } from '../../../workers/events';
import { act, choosePreset, chooseZone, goToChange, importText } from '../commands';
import { PRESETS } from '../presets';
import { OWN_ZONE, player, useEvents } from '../store';
import './controls.css';
import { EventForm } from './EventForm';
import { ServerControls } from './ServerControls';
import { ZonePicker } from './ZonePicker';

const sqlConsole = createConsole((text) => act({ kind: 'sql', text }));

function SceneCard({ frame }: { readonly frame: EventsFrame }): ReactElement {
  const { preset, imported, timeline, around } = useEvents();
  const playing = player.use((state) => state.playing);
  const problems = timeline?.report?.problems ?? [];
  const failure = timeline?.setupFailure?.answer.error;
  if (imported) {
    return (
      <div className="scene-card stack">
        <h2>{imported}</h2>
        <p>
          {counted(frame.events.length, 'event')}, loaded now as a restore would load them. It never leaves your
          browser.
        </p>
        <LineProblems problems={problems} />
        <Button onClick={() => choosePreset(preset)}>Close it</Button>
      </div>
    );
  }
  return (
    <div className="scene-card stack">
      <ScenePicker scenes={PRESETS} current={preset} onChoose={choosePreset} />
      <p className="scene-note">
        {around && around.before === around.after
          ? 'This zone’s clocks do not change in the coming year, so no night is special.'
          : preset.note}
      </p>
      <Button primary onClick={player.toggle}>
        {playing ? 'Stop the clock' : 'Start the clock'}
      </Button>
      {failure && <p className="problem">The scene could not be set up in full. {failure.message}</p>}
    </div>
  );
}

export function Controls(): ReactElement {
  const { frame, scene, problem, commands } = useEvents();
  const { guide } = use(SurroundingsContext);
  if (!frame || !scene) return <Problem text={problem} />;
  const usesSystem = frame.events.some(({ zone }) => zone === 'SYSTEM');
  return (
    <>
      {commands > 0 && <Working onStop={() => eventsEngine.stop()} />}
      <Problem text={problem} />
      <SceneCard frame={frame} />
      {usesSystem && (
        <div className="finding stack">
          <p>
            <b>Which zone is the server’s host in?</b> Some events use <Term of="SYSTEM" />, and their runs depend on
            it.
          </p>
          <ZonePicker
            label="The host’s zone"
            zone={scene.systemZone}
            onChoose={(zone) => chooseZone('systemZone', zone)}
          />
        </div>
      )}
      {/* Another zone builds the scene afresh, which would take it from under a lesson. */}
      {!guide && (
        <Section title="Time zone">
          <ZonePicker label="Time zone" zone={scene.zone} onChoose={(zone) => chooseZone('zone', zone)} />
          <div className="choices">
            <Button onClick={() => goToChange(-1)}>Previous change</Button>
            <Button onClick={() => goToChange(1)}>Next change</Button>
          </div>
          {scene.zone !== OWN_ZONE && (
            <button type="button" className="link own-zone" onClick={() => chooseZone('zone', OWN_ZONE)}>
              Use your own, {OWN_ZONE}
            </button>
          )}
        </Section>
      )}
      <Console model={sqlConsole} example="SHOW EVENTS;" statements={frame.answers} />
      <EventForm frame={frame} />
      <ServerControls frame={frame} />
      <Paste
        title="Paste your own events"
        label="Dump or SHOW output"
        hint="A dump made with --events, or the output of SHOW CREATE EVENT or SHOW EVENTS. Or drop the file anywhere."
        action="Show their coming year"
        onLoad={(text) => importText('Pasted text', text)}
      />
      <p className="note colophon">
        The scheduler follows MariaDB 10.11. Predictions rest on this browser’s zone data, which may differ from your
        server’s.
      </p>
    </>
  );
}

import { type ReactElement, useMemo } from 'react';
import { Button } from '../../../components/widgets/Button';
import { ScenePicker } from '../../../player/ScenePicker';
import { act, changeSettings, choosePreset } from '../commands';
import { PRESETS } from '../presets';
import { actionsBegun, player, usePages } from '../store';

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The menu of scenes, and the current scene's next suggested move. */
export function SceneCard(): ReactElement {
  const preset = usePages((state) => state.preset);
  const scene = usePages((state) => state.scene);
  const timeline = usePages((state) => state.timeline);
  const begun = player.use(({ position }) => actionsBegun(timeline, position));
  const isUnderWay = player.use(({ position }) => position < (timeline?.actions[begun - 1]?.end ?? 0));
  const madeAt = useMemo(
    () => preset.moves.map((move) => scene.actions.findIndex((action) => same(action, move.action))),
    [preset, scene],
  );
  const next = preset.moves.find((_, i) => madeAt[i] < 0 || madeAt[i] >= begun);
  // The note stays on the move that is playing; the next one's would speak of a page not yet on screen.
  const playing = isUnderWay ? preset.moves.find((move) => same(move.action, scene.actions[begun - 1])) : undefined;
  const isAltered = scene.setup.kind === 'engine' && !same(scene.setup.settings, preset.settings);
  const failure = timeline?.setupFailure?.answer.error;

  return (
    <div className="scene-card stack">
      <ScenePicker scenes={PRESETS} current={preset} onChoose={choosePreset} />
      <p className="scene-note">
        {(playing ?? next)?.note ?? 'Carry on with the buttons or SQL below, or pick another scene.'}
      </p>
      {next ? (
        <Button primary={!isUnderWay} onClick={() => act(next.action)}>
          {playing && 'Next: '}
          {next.label}
        </Button>
      ) : (
        <Button onClick={() => choosePreset(preset)}>Start this scene again</Button>
      )}
      {failure && (
        <p className="problem" role="alert">
          The scene cannot be set up with these settings. {failure.message}
        </p>
      )}
      {isAltered && (
        <p className="note">
          The note was written for other settings.{' '}
          <button type="button" className="link" onClick={() => changeSettings(preset.settings)}>
            Restore them
          </button>
        </p>
      )}
    </div>
  );
}

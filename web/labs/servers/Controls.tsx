import type { ReactElement } from 'react';
import { Button } from '../../components/widgets/Button';
import { Console, createConsole } from '../../components/widgets/Console';
import { Section } from '../../components/widgets/Panel';
import { Problem } from '../../components/widgets/Problem';
import { ScenePicker } from '../../player/ScenePicker';
import { PRESETS, whole } from './presets';
import { act, choosePreset, player, switchFault, useServers } from './store';
import { FAULTS, MASK, maskSql } from './words';
import type { LoggedStatement } from './worker';

const sqlConsole = createConsole((text) => {
  player.catchUp();
  return act(...whole(0, { kind: 'sql', text }));
});

function masked({ sql, answer, place }: LoggedStatement): LoggedStatement {
  const rows = answer.rows?.map((row) =>
    row.map((cell, i) => (cell && /^password$/i.test(answer.columns?.[i] ?? '') ? MASK : cell)),
  );
  return { sql: maskSql(sql, false), answer: { ...answer, rows }, place };
}

export function Controls(): ReactElement {
  const { preset, scene, timeline, frame, problem, showsPasswords } = useServers();
  const playing = player.use((state) => state.playing);
  const answers = frame?.actors[0].answers ?? [];
  return (
    <>
      <Problem text={problem} />
      <div className="scene-card stack">
        <ScenePicker scenes={PRESETS} current={preset} onChoose={choosePreset} />
        <p className="scene-note">{preset.note}</p>
        <Button primary onClick={player.toggle}>
          {playing ? 'Hold on' : 'Show me'}
        </Button>
      </div>
      <Console
        model={sqlConsole}
        example="SELECT * FROM mysql.servers;"
        statements={showsPasswords ? answers : answers.map(masked)}
      />
      <Section title="Make a step fail">
        <div className="failures">
          {timeline?.faults.map((fault) => (
            <label key={fault}>
              <input
                type="checkbox"
                checked={scene.faults.includes(fault)}
                onChange={({ target }) => switchFault(fault, target.checked)}
              />{' '}
              {FAULTS[fault]}
            </label>
          ))}
        </div>
      </Section>
      <p className="note colophon">
        Server definitions follow MariaDB 10.11. They are only stored: nothing ever connects anywhere.
      </p>
    </>
  );
}

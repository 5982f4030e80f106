import type { ReactElement } from 'react';
import { Console, createConsole } from '../../../components/widgets/Console';
import { act } from '../commands';
import { actionsBegun, player, usePages } from '../store';

const model = createConsole(async (text) => (await act({ kind: 'sql', text }))?.statements ?? null);

export function PagesConsole(): ReactElement {
  const timeline = usePages((state) => state.timeline);
  const begun = player.use(({ position }) => actionsBegun(timeline, position));
  return (
    <Console
      model={model}
      example="SELECT * FROM t LIMIT 5;"
      statements={timeline?.actions[begun - 1]?.statements ?? []}
    />
  );
}

import type { ReactElement } from 'react';
import { Fact, Facts, Section } from '../../../components/widgets/Section';
import { Term } from '../../../components/widgets/Term';
import { nameOfThread } from '../../kit/rooms/threads';
import { latchName } from '../stepping/words';
import type { StageView } from '../worker';

const CELL_STATES = { reserved: 'reserved', waiting: 'event not set', signalled: 'event set' } as const;

/** The words of each latch under the server's names, and the cells that are in use. */
export function Fields({ view, before }: { readonly view: StageView; readonly before: StageView }): ReactElement {
  return (
    <>
      {view.latches.map(({ name, fields, isDestroyed }, i) => (
        <Section key={name} title={`Fields of ${latchName(name)}${isDestroyed ? ', destroyed' : ''}`}>
          <Facts>
            {fields.map(([field, value], j) => (
              <Fact
                key={field}
                name={field === 'lock word' || field === 'waiters' || field === 'guard' ? <Term of={field} /> : field}
                value={value}
                was={before.latches[i].fields[j][1]}
              />
            ))}
          </Facts>
        </Section>
      ))}
      {view.cells.length > 0 && (
        <Section title="Cells in use">
          <Facts>
            {view.cells.map(({ index, thread, state }) => (
              <Fact key={index} name={`cell ${index}, ${nameOfThread(thread)}`} value={CELL_STATES[state]} />
            ))}
          </Facts>
        </Section>
      )}
    </>
  );
}

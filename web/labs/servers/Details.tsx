import type { ReactElement } from 'react';
import { Fact, Facts } from '../../components/widgets/Facts';
import { Section } from '../../components/widgets/Panel';
import { useValueText } from './Copies';
import { FIELDS, type Pair, pairUp } from './pairs';
import { useServers } from './store';
import type { ServersFrame } from './worker';

function consequence({ row, entry, differs }: Pair, { lock }: ServersFrame): string {
  if (differs && lock.writer !== null)
    return 'Its two copies differ, but no lookup can see that while the lock is held for writing.';
  const heals = 'FLUSH PRIVILEGES, or a successful ALTER of any server, heals it.';
  if (!entry)
    return `Only a row. ALTER, DROP and lookups ask the cache and say that it does not exist; CREATE finds the row and says that it does. ${heals}`;
  if (!row)
    return `Only an entry. Lookups still find it, CREATE says that it exists, and ALTER that it does not. ${heals}`;
  return differs ? `Lookups get the cached values, not the table’s. ${heals}` : 'Its row and its entry agree.';
}

export function Details({ frame }: { readonly frame: ServersFrame }): ReactElement {
  const { selected, showsPasswords } = useServers();
  const valueText = useValueText();
  const [pair, old] = [frame, frame.before].map((each) => pairUp(each).find(({ key }) => key === selected));
  return (
    <>
      <Section title={`Server ${selected}`}>
        <p>
          {pair
            ? consequence(pair, frame)
            : 'It is in neither the table nor the cache. Click a server to see its fields.'}
        </p>
        <label>
          <input
            type="checkbox"
            checked={showsPasswords}
            onChange={({ target }) => useServers.setState({ showsPasswords: target.checked })}
          />{' '}
          Show passwords
        </label>
      </Section>
      {(['row', 'entry'] as const).map((side) => {
        const [own, was] = [pair?.[side], old?.[side]];
        return (
          own && (
            <Section key={side} title={side === 'row' ? 'Its row' : 'Its cache entry'}>
              <Facts>
                {FIELDS.map((field) => (
                  <Fact key={field} name={field} value={valueText(own, field)} was={was && valueText(was, field)} />
                ))}
              </Facts>
            </Section>
          )
        );
      })}
    </>
  );
}

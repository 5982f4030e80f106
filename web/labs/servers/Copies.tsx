/** The two copies of the definitions, face to face. */
import classes from 'clsx';
import type { ReactElement } from 'react';
import { Panel } from '../../components/widgets/Panel';
import { counted } from '../../components/wording';
import { areSame, FIELDS, type Field, pairUp } from './pairs';
import { useServers } from './store';
import { MASK } from './words';
import type { ServerDefinition, ServersFrame } from './worker';

const ALWAYS_SHOWN: readonly Field[] = ['host', 'port', 'user', 'password'];

export function useValueText(): (definition: ServerDefinition, field: Field) => string {
  const showsPasswords = useServers((state) => state.showsPasswords);
  return (definition, field) =>
    field === 'password' && definition.password && !showsPasswords ? MASK : `${definition[field]}`;
}

interface DefinitionProps {
  readonly own: ServerDefinition;
  /** Fields that differ from this one's are marked. */
  readonly other: ServerDefinition | undefined;
}

export function Definition({ own, other }: DefinitionProps): ReactElement {
  const valueText = useValueText();
  const differs = (field: Field): boolean => other !== undefined && other[field] !== own[field];
  const shown = FIELDS.slice(1).filter(
    (field) => differs(field) || (ALWAYS_SHOWN.includes(field) && own[field] !== ''),
  );
  return (
    <span className="server-fields">
      <b>{own.name}</b>
      {shown.map((field) => (
        <span key={field} className={classes({ apart: differs(field) })}>
          <span className="note">{field}</span> <code>{valueText(own, field) || "''"}</code>
        </span>
      ))}
    </span>
  );
}

export function Copies({ frame }: { readonly frame: ServersFrame }): ReactElement {
  const selected = useServers((state) => state.selected);
  const [pairs, old] = [pairUp(frame), pairUp(frame.before)];
  const apart = pairs.filter(({ differs }) => differs).length;
  return (
    <Panel
      className="copies-panel"
      title="Table and cache"
      tools={<span className="note">cache pool: {counted(frame.poolBytes, 'byte')}</span>}
      caption={apart > 0 ? `they disagree on ${counted(apart, 'server')}` : 'they agree'}
    >
      <div className="copies note">
        <span>
          <b>mysql.servers</b> lasts through a restart
        </span>
        <span />
        <span>
          <b>The cache</b> answers lookups
        </span>
      </div>
      {pairs.length === 0 && <p className="note">Both are empty.</p>}
      {pairs.map((pair) => {
        const was = old.find(({ key }) => key === pair.key);
        const side = (own: 'row' | 'entry', other: 'row' | 'entry'): ReactElement => {
          const definition = pair[own];
          return (
            <span className={classes('copy', { absent: !definition, touched: !areSame(definition, was?.[own]) })}>
              {definition ? <Definition own={definition} other={pair[other]} /> : `no ${own}`}
            </span>
          );
        };
        return (
          <button
            type="button"
            key={pair.key}
            className="copies"
            aria-pressed={pair.key === selected}
            onClick={() => useServers.setState({ selected: pair.key })}
          >
            {side('row', 'entry')}
            <span className={classes('likeness', { apart: pair.differs })}>{pair.differs ? '≠' : '='}</span>
            {side('entry', 'row')}
          </button>
        );
      })}
    </Panel>
  );
}

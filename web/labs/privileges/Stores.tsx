/** The three places where privileges are kept: the grant tables, the cache, and each connection's snapshots. */
import classes from 'clsx';
import type { ReactElement } from 'react';
import { Panel } from '../../components/widgets/Panel';
import { Term } from '../../components/widgets/Term';
import type { GrantView, PrivilegesFrame } from '../../workers/privileges';
import { ROOT } from './presets';
import { pointingAt, usePrivileges } from './store';
import { bitsText } from './words';

const ROWS_SHOWN_MAX = 300;

const areSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
const onText = ({ database, table, column }: GrantView): string =>
  `${database ?? '*'}.${table ?? '*'}${column === null ? '' : ` (${column})`}`;

function Grants({ frame: { state, before } }: { readonly frame: PrivilegesFrame }): ReactElement {
  const lit = usePrivileges((each) => each.litGrantee);
  const old = new Map(before.grants.map((grant) => [grant.key, grant]));
  const present = new Set(state.grants.map(({ key }) => key));
  const gone = before.grants
    .filter(({ key }) => !present.has(key))
    .map((grant) => ({ ...grant, disk: null, cache: null }));
  const grants = [...gone, ...state.grants].filter(({ grantee }) => grantee !== `${ROOT}@localhost`);
  return (
    <Panel
      title="Tables and cache"
      caption={
        <span className={classes({ altered: state.version !== before.version })}>
          <Term of="grant_version" /> {state.version}
        </span>
      }
    >
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a box that scrolls must be reachable by keyboard */}
      <div className="store" tabIndex={0}>
        <table>
          <thead>
            <tr>
              <th>to</th>
              <th>on</th>
              <th>grant tables</th>
              <th>cache</th>
            </tr>
          </thead>
          <tbody>
            {grants.slice(0, ROWS_SHOWN_MAX).map((grant) => (
              <tr key={grant.key} className={classes({ lit: lit === grant.grantee })} {...pointingAt(grant.grantee)}>
                <td>{grant.grantee.replace(/@localhost$/, '')}</td>
                <td>{onText(grant)}</td>
                {(['disk', 'cache'] as const).map((side) => (
                  <td
                    key={side}
                    title={grant[side]?.join(', ')}
                    className={classes({ altered: !areSame(grant[side], old.get(grant.key)?.[side] ?? null) })}
                  >
                    {side === 'cache' && !areSame(grant.disk, grant.cache) && <b className="behind">≠ </b>}
                    {grant[side] ? bitsText(grant[side]) : 'no row'}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
        {grants.length === 0 && <p className="note">Only root has any privilege.</p>}
        {grants.length > ROWS_SHOWN_MAX && <p className="note">And {grants.length - ROWS_SHOWN_MAX} more.</p>}
      </div>
    </Panel>
  );
}

function Snapshots({ frame: { state, before } }: { readonly frame: PrivilegesFrame }): ReactElement {
  return (
    <Panel title={<Term of="snapshot">Snapshots</Term>} caption="one pair for each connection">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a box that scrolls must be reachable by keyboard */}
      <div className="store" tabIndex={0}>
        <table>
          <thead>
            <tr>
              <th>of</th>
              <th>on</th>
              <th>holds</th>
              <th>version</th>
            </tr>
          </thead>
          {state.connections
            .filter(({ name }) => name !== ROOT)
            .map((connection) => {
              const was = before.connections.find(({ name }) => name === connection.name);
              return (
                <tbody key={connection.name} {...pointingAt(connection.account)}>
                  {(['global', 'database'] as const).map((level) => {
                    const [bits, version] = [`${level}Bits`, `${level}Version`] as const;
                    const isAbsent = level === 'database' && connection.database === null;
                    return (
                      <tr
                        key={level}
                        className={classes({
                          altered: !areSame([connection[bits], connection[version]], [was?.[bits], was?.[version]]),
                        })}
                      >
                        <td>{level === 'global' && <b>{connection.name}</b>}</td>
                        {isAbsent ? (
                          <td colSpan={3} className="soft">
                            no current database
                          </td>
                        ) : (
                          <>
                            <td>{level === 'global' ? '*' : connection.database}.*</td>
                            <td title={connection[bits].join(', ')}>{bitsText(connection[bits])}</td>
                            <td>
                              {connection[version]}
                              {connection[version] < state.version && <span className="behind"> old</span>}
                            </td>
                          </>
                        )}
                      </tr>
                    );
                  })}
                </tbody>
              );
            })}
        </table>
      </div>
    </Panel>
  );
}

export function Stores({ frame }: { readonly frame: PrivilegesFrame }): ReactElement {
  return (
    <div className="stores">
      <Grants frame={frame} />
      <Snapshots frame={frame} />
    </div>
  );
}

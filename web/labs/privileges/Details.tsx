/** The server's own names and numbers, and every grant that the picture has no room for. */
import classes from 'clsx';
import type { ReactElement } from 'react';
import ui from '../../components/styles/ui.module.css';
import { Answers } from '../../components/widgets/Console';
import { LineProblems } from '../../components/widgets/Paste';
import { ResultTable } from '../../components/widgets/ResultTable';
import { Fact, Facts, Section } from '../../components/widgets/Section';
import { Term } from '../../components/widgets/Term';
import { lab } from './lab';
import { holderHover } from './picture/GrantCard';
import { ROOT_ACCOUNT } from './picture/holders';
import { ROOT } from './presets';
import styles from './privileges.module.css';
import { bitsText, objectText, shortName, withoutSecrets } from './words';
import type { PhaseView, PrivilegesFrame } from './worker';

const ROWS_SHOWN_MAX = 300;

interface Props {
  readonly frame: PrivilegesFrame;
}

function fieldsOf({ record }: PhaseView): Record<string, string> {
  const entry = (found: PhaseView['record']['grantPublic']): string => {
    if (!found) return record.version === null ? 'not read' : 'no entry';
    const columns = Object.entries(found.columns).map(([name, bits]) => `${bitsText(bits)} (${name})`);
    return [...(found.tableBits.length > 0 ? [bitsText(found.tableBits)] : []), ...columns].join(', ');
  };
  return {
    orig_want_privilege: bitsText(record.origWantPrivilege),
    want_privilege: bitsText(record.wantPrivilege),
    privilege: bitsText(record.privilege),
    grant_table_user: entry(record.grantTableUser),
    grant_table_role: entry(record.grantTableRole),
    grant_public: entry(record.grantPublic),
    version: `${record.version ?? 'not read'}`,
    m_internal: record.internal ?? 'no',
  };
}

function CheckRecord({ frame: { check, state, answered } }: Props): ReactElement | null {
  const latest = check?.phases.at(-1);
  if (!check || !latest) return null;
  const object = objectText(latest.object);
  const earlier = answered
    ? latest
    : check.phases.slice(0, -1).findLast((phase) => objectText(phase.object) === object);
  const was = earlier && fieldsOf(earlier);
  const { version } = latest.record;
  return (
    <Section
      title={
        <>
          <Term of="check record">Check record</Term> <span className={ui.note}>{object}</span>
        </>
      }
    >
      <div className={styles.record}>
        <Facts>
          {Object.entries(fieldsOf(latest)).map(([name, value]) => (
            <Fact key={name} name={name} value={value} was={was?.[name]} />
          ))}
        </Facts>
      </div>
      {!check.isOver && version !== null && version !== state.version && (
        <p className={ui.problem}>
          Stale: it was read at version {version}, and grant_version is now {state.version}.
        </p>
      )}
    </Section>
  );
}

function Phases({ frame: { check } }: Props): ReactElement | null {
  if (!check || check.phases.length === 0) return null;
  return (
    <Section title="Phases so far">
      <ol className={styles.phases}>
        {check.phases.map(({ phase, object, as, depth, column, open, outcome, rows, fromSnapshot }, i) => (
          <li key={i}>
            <b>
              {phase === 'start'
                ? `${depth > 0 ? '↳ ' : ''}${objectText(object)} as ${as}`
                : `${phase} ${column ?? ''}`.trim()}
            </b>
            {fromSnapshot && ', from the snapshot'}: {outcome === 'open' ? 'wants' : outcome}{' '}
            {open.length > 0 && bitsText(open)}
            {rows.map(
              ({ grantee, on, bits, matched }) =>
                bits.length > 0 && (
                  <code key={`${grantee} ${on}`}>
                    {shortName(grantee)} on {on}: {bitsText(bits)}
                    {!matched && ' (hidden)'}
                  </code>
                ),
            )}
          </li>
        ))}
      </ol>
    </Section>
  );
}

function Grants({ frame: { state, before } }: Props): ReactElement {
  const lit = holderHover.use((each) => each.lit);
  const old = new Map(before.grants.map((grant) => [grant.key, JSON.stringify(grant)]));
  const all = state.grants.filter(({ grantee }) => grantee !== ROOT_ACCOUNT);
  const grants = all.slice(0, ROWS_SHOWN_MAX);
  const links = state.roles.filter(({ from }) => from !== ROOT_ACCOUNT);
  return (
    <Section title="Every grant">
      <Facts>
        <Fact name={<Term of="grant_version" />} value={state.version} was={before.version} />
      </Facts>
      {grants.length === 0 ? (
        <p className={ui.note}>Only root has any privilege.</p>
      ) : (
        <ResultTable
          columns={['to', 'on', 'cache', 'grant tables']}
          rows={grants.map(({ grantee, database, table, column, cache, disk }) => [
            shortName(grantee),
            `${database ?? '*'}.${table ?? '*'}${column === null ? '' : ` (${column})`}`,
            cache?.join(', ') ?? 'no row',
            String(disk) === String(cache) ? 'the same' : `≠ ${disk?.join(', ') ?? 'no row'}`,
          ])}
          rowProps={(i) => ({
            className: classes(
              (lit === grants[i].grantee || old.get(grants[i].key) !== JSON.stringify(grants[i])) && styles.changed,
            ),
            ...holderHover.pointingAt(grants[i].grantee),
          })}
        />
      )}
      {all.length > grants.length && (
        <p className={ui.note}>And {all.length - grants.length} more, which SHOW GRANTS lists.</p>
      )}
      {links.length > 0 && (
        <ResultTable
          columns={['holder', 'holds the role']}
          rows={links.slice(0, ROWS_SHOWN_MAX).map(({ from, role }) => [shortName(from), role])}
        />
      )}
    </Section>
  );
}

function Snapshots({ frame: { state } }: Props): ReactElement {
  const rows = state.connections
    .filter(({ name }) => name !== ROOT)
    .flatMap((connection) =>
      (connection.database === null ? (['global'] as const) : (['global', 'database'] as const)).map((level) => {
        const version = connection[`${level}Version`];
        return [
          connection.name,
          `${level === 'global' ? '*' : connection.database}.*`,
          connection[`${level}Bits`].join(', ') || 'none',
          `${version}${version < state.version ? ' old' : ''}`,
          connection.role ?? 'none',
        ];
      }),
    );
  return (
    <Section title="Every snapshot">
      <ResultTable columns={['of', 'on', 'holds', 'version', 'role']} rows={rows} />
    </Section>
  );
}

export function Details(): ReactElement | null {
  const { step, view } = lab.use();
  if (!step) return null;
  const { after: frame, timeline } = step;
  return (
    <>
      {view.imported && (
        <Section title={view.imported.name}>
          {timeline.problems.length === 0 && <p className={ui.note}>Every line was used.</p>}
          <LineProblems problems={timeline.problems} />
        </Section>
      )}
      <CheckRecord frame={frame} />
      <Phases frame={frame} />
      {frame.answered && !frame.answered.answer.error && (
        <Section title="The answer">
          <Answers statements={[{ ...frame.answered, sql: withoutSecrets(frame.answered.sql) }]} />
        </Section>
      )}
      <Grants frame={frame} />
      <Snapshots frame={frame} />
      <p className={ui.note}>
        Checks follow MariaDB 10.11. Pause inside a check and run SQL as root, to make it land between two phases.
      </p>
    </>
  );
}

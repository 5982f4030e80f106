import type { ReactElement } from 'react';
import { Fact, Facts } from '../../components/widgets/Facts';
import { Section } from '../../components/widgets/Panel';
import { Term } from '../../components/widgets/Term';
import type { PhaseView, PrivilegesFrame } from '../../workers/privileges';
import { ROOT } from './presets';
import { RoleGraph } from './RoleGraph';
import { usePrivileges } from './store';
import { bitsText, objectText } from './words';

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

function CheckRecord({ frame: { check, state, answered } }: { readonly frame: PrivilegesFrame }): ReactElement | null {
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
          <Term of="check record">Check record</Term> <span className="note">{object}</span>
        </>
      }
    >
      <div className="check-record">
        <Facts>
          {Object.entries(fieldsOf(latest)).map(([name, value]) => (
            <Fact key={name} name={name} value={value} was={was?.[name]} />
          ))}
        </Facts>
      </div>
      {!check.isOver && version !== null && version !== state.version && (
        <p className="problem">
          Stale: it was read at version {version}, and grant_version is now {state.version}.
        </p>
      )}
    </Section>
  );
}

export function Details({ frame }: { readonly frame: PrivilegesFrame }): ReactElement {
  const chosen = usePrivileges((state) => state.connection);
  const { state, check } = frame;
  const wanted = check && check.move.connection !== ROOT ? check.move.connection : chosen;
  const connection = state.connections.find(({ name }) => name === wanted);
  return (
    <>
      {connection && (
        <Section title={`Roles of ${connection.name}`}>
          <RoleGraph state={state} connection={connection} />
          <p className="note">
            {connection.role === null ? 'No role is active.' : `${connection.role} is active, with the roles in it.`}{' '}
            Only the filled ones count.
          </p>
        </Section>
      )}
      <CheckRecord frame={frame} />
    </>
  );
}

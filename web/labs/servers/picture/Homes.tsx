/** What each connection has of its own: its clone, its open table, and the answer that it last got. */
import { memo, type ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import { answerLine } from '../../../components/wording';
import { part } from '../../../player/surroundings';
import { centreOf } from '../../kit/motion';
import { hueOfThread, threadHover } from '../../kit/rooms/threads';
import { fitted, LABEL_SIZE, textWidth, wrapped } from '../../kit/text';
import { areSame, keyOf } from '../pairs';
import { CONNECTIONS, jobText, waitedFor } from '../words';
import type { ActorView, ServersFrame } from '../worker';
import { DefinitionCard } from './DefinitionCard';
import type { Plan } from './layout';
import styles from './picture.module.css';
import { cloneOf } from './staging';

const ERRORS: Readonly<Record<number, string>> = { 1476: ': it already exists', 1477: ': it does not exist' };

/** What stands in the place of a clone. */
function noteOf({ job, pending, answers }: ActorView, connection: number): string {
  const answer = answers.at(-1)?.answer;
  if (pending && job)
    return job.kind === 'sql' ? `${job.text.trim().split(/\s+/, 2).join(' ')} …` : `${jobText(job, false)} …`;
  if (answer?.error) return `✕ Error ${answer.error.code}${ERRORS[answer.error.code] ?? ''}`;
  if (answer) return `✓ ${answerLine(answer)}`;
  if (job?.kind === 'lookup') return 'It found nothing';
  return connection === 0 ? 'Runs your SQL' : 'Looks servers up';
}

interface HomeProps {
  readonly plan: Plan;
  readonly frame: ServersFrame;
  readonly connection: number;
  readonly isChanged: boolean;
}

function Clone({ plan, frame, connection, isChanged }: HomeProps): ReactElement {
  const { font } = plan;
  const box = plan.homes[connection].clone;
  const actor = frame.actors[connection];
  const hasError = !actor.pending && actor.answers.at(-1)?.answer.error !== undefined;
  const clone = hasError ? null : cloneOf(frame, connection);
  if (!clone) {
    const lines = wrapped(noteOf(actor, connection), box.width, font).slice(0, Math.floor(box.height / (font * 1.25)));
    return (
      <>
        {lines.map((text, i) => (
          <text
            key={i}
            className={hasError ? styles.unequal : styles.soft}
            x={box.x}
            y={box.y + (i + 0.6) * font * 1.25}
            fontSize={font}
          >
            {text}
          </text>
        ))}
      </>
    );
  }
  const entry = frame.cache.find((each) => keyOf(each) === keyOf(clone));
  const fate = areSame(clone, entry) ? '' : `the original ${entry ? 'has changed' : 'is gone'}`;
  const badge =
    textWidth(`${clone.name} clone`, font) + textWidth(fate) + 30 < box.width
      ? fate
      : fate && (plan.isNarrow ? '≠' : 'stale');
  const width = textWidth(badge) + 10;
  return (
    <g data-clone>
      <title>{fate}</title>
      <DefinitionCard definition={clone} other={entry} box={box} font={font} note="clone" isChanged={isChanged} />
      {badge && (
        <g className={styles.badge}>
          <rect x={box.x + box.width - width + 3} y={box.y - 6} width={width} height={18} rx={9} />
          <text x={box.x + box.width - width / 2 + 3} y={box.y + 3}>
            {badge}
          </text>
        </g>
      )}
    </g>
  );
}

export const Home = memo((props: HomeProps): ReactElement => {
  const { plan, frame, connection } = props;
  const { font, isNarrow, radius } = plan;
  const { box, clone, spots } = plan.homes[connection];
  const actor = frame.actors[connection];
  const name = CONNECTIONS[connection];
  const isLit = threadHover.use(({ lit }) => lit === connection);
  const status = actor.isBlocked ? `waits for ${waitedFor(actor, frame)}` : '';
  const small = Math.max(LABEL_SIZE, font - 2);
  return (
    <g
      className={styles.home}
      style={hue(hueOfThread(connection))}
      data-home={name}
      data-lit={isLit || undefined}
      {...part(name)}
      {...threadHover.pointingAt(connection)}
    >
      <rect {...box} rx={10} />
      <circle {...{ cx: spots.home.x, cy: spots.home.y }} r={radius - 2} />
      <text className={styles.name} x={clone.x} y={(box.y + clone.y) / 2} fontSize={font}>
        {name}
        {!isNarrow && (
          <tspan className={styles.soft} fontSize={small}>
            {' '}
            {fitted(status, box.width - textWidth(name, font) - font, small)}
          </tspan>
        )}
      </text>
      <Clone {...props} />
    </g>
  );
});

interface OpenTableProps extends Omit<HomeProps, 'isChanged'> {
  /** From 0 to 1, as it closes. */
  readonly closed: number;
}

export function OpenTable({ plan, frame, connection, closed }: OpenTableProps): ReactElement | null {
  const tables = frame.openTables.filter(({ thread }) => thread === connection + 1);
  const open = tables.find(({ inUse }) => inUse) ?? tables.at(0);
  if (!open) return null;
  const look = closed > 0.5 ? 'closed' : open.inUse ? 'in use' : 'idle';
  const box = plan.homes[connection].table;
  const size = Math.max(LABEL_SIZE, plan.font - 3);
  const state = `${look === 'idle' ? 'open, idle' : look}${tables.length > 1 ? ` +${tables.length - 1}` : ''}`;
  const labels = [`table ${open.table}: ${state}`, `${open.table}: ${state}`];
  return (
    <g
      className={styles.openTable}
      style={hue(hueOfThread(connection))}
      opacity={Math.abs(1 - 2 * closed)}
      data-open-table={look}
    >
      <rect {...box} rx={box.height / 2} />
      <text {...centreOf(box)} fontSize={size}>
        {labels.find((label) => textWidth(label, size) < box.width) ?? `table ${state}`}
      </text>
    </g>
  );
}

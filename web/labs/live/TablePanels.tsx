/** The busy table: one of its trees, and the directory of one of its pages. */
import classes from 'clsx';
import type { ReactElement } from 'react';
import { Button } from '../../components/widgets/Button';
import { Later } from '../../components/widgets/Later';
import { Panel } from '../../components/widgets/Panel';
import { counted, percent } from '../../components/wording';
import type { PageView, RecordView, ThreadFrame, TreePictures } from '../../workers/live';
import { choose, openInPagesLab } from './commands';
import { LiveTree } from './LiveTree';
import { useLive } from './store';

function Directory({ page }: { readonly page: PageView }): ReactElement {
  const isRecovering = useLive(({ phase }) => phase === 'recovered');
  const groups: RecordView[][] = [[]];
  for (const record of page.listed) {
    groups[groups.length - 1].push(record);
    if (record.owned > 0) groups.push([]);
  }
  const tools = (
    <Button small disabled={isRecovering} onClick={() => openInPagesLab(page.id.number)}>
      Open in the Pages lab
    </Button>
  );
  const caption = `${counted(page.header.records, 'record')} in ${counted(page.header.slots, 'slot')}, ${percent(page.fill)} full; hollow: to purge`;
  return (
    <Panel title={`Page ${page.id.number}`} caption={caption} tools={tools}>
      <ol className="slot-groups" aria-label="Directory slots">
        {groups.slice(0, -1).map((group, slot) => (
          <li key={slot} title={`Slot ${slot} owns ${group.length}, up to ${group.at(-1)?.label}`}>
            <span>
              {group.map(({ origin, deleted, role }, i) => (
                <i key={i} className={classes(role, { marked: deleted, newest: origin === page.header.lastInsert })} />
              ))}
            </span>
            <small className="mono">
              {group.at(-1)?.role === 'listed' ? group.at(-1)?.brief : group.at(-1)?.role.slice(0, 3)}
            </small>
          </li>
        ))}
      </ol>
    </Panel>
  );
}

export function TablePanels({
  pictures,
  threads,
}: {
  readonly pictures: TreePictures | null;
  readonly threads: readonly ThreadFrame[];
}): ReactElement {
  const { frame, index, recovery, phase } = useLive();
  if (!pictures)
    return (
      <Panel title="live.orders">
        <p className="note">
          {recovery ? 'None of its pages is in memory.' : 'The table is gone. Reset to get it back.'}
        </p>
      </Panel>
    );
  const { pageCount, records } = pictures.tree.summary;
  const tools = frame?.indexes.map((name, i) => (
    <Button key={name} small aria-pressed={i === index} onClick={() => choose({ index: i, page: null })}>
      {name}
    </Button>
  ));
  return (
    <>
      <Panel
        title="live.orders"
        caption={`${counted(records, 'record')} in ${counted(pageCount, 'page')}${recovery ? '' : ' · red bars: latch sleeps'}`}
        tools={tools}
      >
        <LiveTree pictures={pictures} threads={threads} />
      </Panel>
      <Later frames={2} lags={phase === 'running'}>
        {pictures.page && <Directory page={pictures.page} />}
      </Later>
    </>
  );
}

/** The directory of the chosen page. */

import type { ReactElement } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { Button, Choices } from '../../../components/widgets/Button';
import { Section } from '../../../components/widgets/Section';
import { counted, percent } from '../../../components/wording';
import { openInPagesLab } from '../commands';
import { lab } from '../server';
import type { TablePictures } from '../worker';
import styles from './details.module.css';

export function Directory({
  pictures: { page, trees },
  canOpen,
}: {
  readonly pictures: TablePictures;
  readonly canOpen: boolean;
}): ReactElement | null {
  const index = lab.use(({ view }) => view.index);
  if (!page) return null;
  const groups: (typeof page.listed)[number][][] = [[]];
  for (const record of page.listed) {
    groups[groups.length - 1].push(record);
    if (record.owned > 0) groups.push([]);
  }
  return (
    <Section title={`Page ${page.id.number}`}>
      <Choices
        label="Index"
        value={index}
        options={trees.map(({ name }, i) => [i, name] as const)}
        onChange={(chosen) => lab.setView({ index: chosen, page: null })}
      />
      <p className={ui.note}>
        {counted(page.header.records, 'record')} in {counted(page.header.slots, 'slot')}, {percent(page.fill)} full. A
        hollow record is deleted, and waits to be purged. Press a page of the tree to see another.
      </p>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a box that scrolls must be reachable by keyboard */}
      <ol className={styles.slots} aria-label="Directory slots" tabIndex={0}>
        {groups.slice(0, -1).map((group, slot) => (
          <li key={slot} title={`Slot ${slot} owns ${group.length}, up to ${group.at(-1)?.label}`}>
            <span>
              {group.map(({ origin, deleted, role }, i) => (
                <i key={i} data-record={deleted ? 'deleted' : origin === page.header.lastInsert ? 'newest' : role} />
              ))}
            </span>
            <code>{group.at(-1)?.role === 'listed' ? group.at(-1)?.brief : group.at(-1)?.role.slice(0, 3)}</code>
          </li>
        ))}
      </ol>
      <Button small disabled={!canOpen} onClick={() => openInPagesLab(page.id.number)}>
        Open in the Pages lab
      </Button>
    </Section>
  );
}

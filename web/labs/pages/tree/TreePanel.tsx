import type { ReactElement } from 'react';
import { Panel } from '../../../components/widgets/Panel';
import { Term } from '../../../components/widgets/Term';
import { counted, percent } from '../../../components/wording';
import type { FocusView, IndexEntry, PagesFrame, TreeView } from '../../../workers/pages';
import { choose } from '../commands';
import { TreePicture } from './TreePicture';
import './tree.css';

function indexTitle({ table, name }: IndexEntry): string {
  return table ? `${table.database}.${table.name} · ${name}` : name;
}

function Summary({ tree: { summary, levels, index, filePages } }: { readonly tree: TreeView }): ReactElement {
  const drawn = levels.at(-1)?.pages.length ?? 0;
  return (
    <>
      <b>{counted(summary.pageCount, 'page')}</b> · {counted(summary.levels, 'level')} ·{' '}
      {counted(summary.records, 'record')} · leaves <b>{percent(summary.fill)}</b> <Term of="fill">full</Term>
      {drawn < summary.leaves && `, ${drawn} of them drawn`}
      {index.table && filePages !== null && ` · file of ${counted(filePages, 'page')}`}
    </>
  );
}

export function TreePanel({ frame, focus }: { readonly frame: PagesFrame; readonly focus: FocusView }): ReactElement {
  const { trees, indexes } = frame;
  const isPair = trees.length > 1;
  const picker = indexes.length > trees.length && (
    <select aria-label="Index" value={focus.index.id} onChange={({ target }) => choose({ indexId: target.value })}>
      {indexes.map((index) => (
        <option key={index.id} value={index.id}>
          {indexTitle(index)}
        </option>
      ))}
    </select>
  );
  const caption = trees.length === 1 && (
    <>
      {indexTitle(trees[0].index)} · <Summary tree={trees[0]} />
    </>
  );
  return (
    <Panel title={<Term of="B-tree">{isPair ? 'B-trees' : 'B-tree'}</Term>} caption={caption} tools={picker}>
      <div className="trees">
        {trees.map((tree) => (
          <figure key={tree.index.id} aria-label={indexTitle(tree.index)}>
            {isPair && (
              <figcaption className="note">
                <b className="tree-name">{indexTitle(tree.index)}</b>
                <span>
                  <Summary tree={tree} />
                </span>
              </figcaption>
            )}
            <TreePicture tree={tree} frame={frame} focus={focus} />
          </figure>
        ))}
      </div>
    </Panel>
  );
}

/** Details of the page in focus: its fields, its checks and its rows. */
import classes from 'clsx';
import type { ReactElement } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { Answers } from '../../../components/widgets/Console';
import { ResultTable } from '../../../components/widgets/ResultTable';
import { Fact, Facts, Section } from '../../../components/widgets/Section';
import { Term } from '../../../components/widgets/Term';
import { counted } from '../../../components/wording';
import { lab } from '../lab';
import { failuresOf, isMidOperation } from '../narration';
import { indexTitle, treeSummary } from '../picture/forest';
import { answersAt } from '../progress';
import { hover } from '../view';
import type { FocusView, HeaderView, HeldLatch, PagesFrame } from '../worker';
import styles from './details.module.css';
import { FileDetails } from './FileDetails';
import { Selection } from './Selection';

function checksumText({ kind, matches }: FocusView['checksum']): string {
  if (kind === null) return matches === false ? 'would not match on disk' : 'is set on disk only';
  return matches ? `matches (${kind})` : 'does not match';
}

function Checks({
  focus,
  isMidOperation,
}: {
  readonly focus: FocusView;
  readonly isMidOperation: boolean;
}): ReactElement {
  const { fault, checksum, checkNames, page } = focus;
  const isPartial = page.fieldNames.length === 0;
  return (
    <Section title="Checks">
      {!fault && (
        <p className={classes(ui.verdict, ui.good)}>
          Its structure is valid
          {isPartial && <span className={ui.soft}>, as far as can be told without its table’s definition</span>}.
        </p>
      )}
      {fault && isMidOperation && <p className={ui.note}>In mid-change, hidden by its X latch.</p>}
      {fault && !isMidOperation && (
        <p className={ui.problem}>
          <b>
            Check {fault.check} {fault.fatal ? 'fails' : 'objects, though the page still counts as valid'}
          </b>{' '}
          (“{checkNames[fault.check - 1]}”). {fault.message}
        </p>
      )}
      <p className={classes(ui.verdict, checksum.matches === null ? ui.soft : checksum.matches ? ui.good : ui.bad)}>
        Its <Term of="checksum" /> {checksumText(checksum)}.
      </p>
      <details className={ui.minor}>
        <summary>The {checkNames.length} checks</summary>
        <ol className={classes(ui.note, styles.checks)}>
          {checkNames.map((name) => (
            <li key={name}>{name}</li>
          ))}
        </ol>
      </details>
    </Section>
  );
}

/** The decoded rows of a file's leaf. */
function PageRows({ page }: { readonly page: number }): ReactElement | null {
  const decoded = lab.use(({ step }) => step?.after.rows);
  const [lit, selected] = [hover.use((state) => state.lit), lab.use(({ view }) => view.selected)];
  if (!decoded || decoded.rows.length === 0) return null;
  const { columns, rows } = decoded;
  const marked = rows.filter(({ deleted }) => deleted).length;
  const pointed = lit ?? selected;
  return (
    <Section title={`Rows of page ${page}`}>
      <p className={ui.note}>
        {counted(rows.length - marked, 'row')}
        {marked > 0 && `, and ${marked} delete-marked, which are struck out`}
      </p>
      <ResultTable
        columns={columns}
        rows={rows.map(({ values }) => values)}
        rowProps={(i) => ({
          className: classes(
            rows[i].deleted && styles.gone,
            pointed?.page === page && pointed.origin === rows[i].origin && styles.pointed,
          ),
          ...hover.pointingAt({ space: 0, page, origin: rows[i].origin }),
        })}
      />
    </Section>
  );
}

const atByte = (offset: number): string => (offset ? `byte ${offset}` : 'none');

const HEADER_ROWS: readonly [ReactElement | string, (header: HeaderView) => string | number][] = [
  ['records', (header) => header.records],
  [
    <Term key="" of="page directory">
      directory slots
    </Term>,
    (header) => header.slots,
  ],
  [<Term key="" of="heap top" />, (header) => atByte(header.heapTop)],
  [<Term key="" of="free list" />, (header) => atByte(header.firstFree)],
  [<Term key="" of="garbage" />, (header) => counted(header.garbage, 'byte')],
  [<Term key="" of="room" />, (header) => counted(header.room, 'byte')],
  [<Term key="" of="last insert" />, (header) => atByte(header.lastInsert)],
  [
    <Term key="" of="direction" />,
    ({ direction, directionCount }) => (directionCount ? `${direction}, ${directionCount} in a row` : direction),
  ],
  [<Term key="" of="level" />, (header) => header.level],
  ['neighbours', ({ previous, next }) => (previous || next ? `${previous ?? '–'} ◂ ▸ ${next ?? '–'}` : 'none')],
];

function latchText(latches: readonly HeldLatch[]): string {
  const inMode = (mode: HeldLatch['mode']): string[] => {
    const held = latches.filter((each) => each.mode === mode);
    const pages = held.filter(({ latch }) => latch === 'page').map(({ page }) => page.number);
    const names = held
      .filter(({ latch }) => latch !== 'page')
      .map(({ latch }) => (latch === 'tree' ? 'tree' : 'tablespace'));
    const all = [...names, ...(pages.length > 0 ? [`page${pages.length > 1 ? 's' : ''} ${pages.join(', ')}`] : [])];
    return all.length > 0 ? [`${mode}: ${all.join(', ')}`] : [];
  };
  return [...inMode('S'), ...inMode('X')].join('; ');
}

function PageDetails({ frame, focus }: { readonly frame: PagesFrame; readonly focus: FocusView }): ReactElement {
  const { page, before } = focus;
  // Before the step that made a page, its bytes were zeros and not a header.
  const isNew = before.slots === 0;
  const latches = frame.step?.latches ?? [];
  const isDamaged = failuresOf(frame).length > 0;
  const checks = <Checks focus={focus} isMidOperation={isMidOperation(frame)} />;
  return (
    <>
      {isDamaged && checks}
      <Section title={`Page ${page.id.number} header`}>
        <Facts>
          {HEADER_ROWS.map(([name, read], i) => (
            <Fact key={i} name={name} value={read(page.header)} was={isNew ? undefined : read(before)} />
          ))}
        </Facts>
      </Section>
      <Selection frame={frame} focus={focus} />
      {!isDamaged && checks}
      {focus.index.table && (
        <Section title={<Term of="latch">Latches held</Term>}>
          <p className={classes(ui.mono, ui.soft)}>{latches.length > 0 ? latchText(latches) : 'none'}</p>
        </Section>
      )}
      <details>
        <summary>The page as text</summary>
        <pre className={ui.print}>{focus.print}</pre>
      </details>
    </>
  );
}

export function Details({
  frame,
  isPreview,
}: {
  readonly frame: PagesFrame;
  readonly isPreview: boolean;
}): ReactElement {
  const open = lab.use(({ view }) => (isPreview ? null : view.open));
  const timeline = lab.use(({ step }) => step?.timeline);
  const answers = timeline && frame.focus?.index.table !== null ? answersAt(timeline, frame) : [];
  return (
    <>
      {open && frame.focus && <PageRows page={frame.focus.page.id.number} />}
      {open && <FileDetails open={open} />}
      {frame.focus && <PageDetails frame={frame} focus={frame.focus} />}
      {frame.trees.length > 0 && (
        <Section title="Size of the tree">
          {frame.trees.map((tree) => (
            <p key={tree.index.id} className={ui.note}>
              <b>{indexTitle(tree.index)}</b>: {treeSummary(tree).join(' · ')}
            </p>
          ))}
        </Section>
      )}
      {answers.length > 0 && (
        <Section title="What the server answered">
          <Answers statements={answers} />
        </Section>
      )}
      <p className={ui.note}>Pages, splits and SQL follow MariaDB 10.11.</p>
    </>
  );
}

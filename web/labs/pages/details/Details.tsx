import type { ReactElement } from 'react';
import { Fact, Facts } from '../../../components/widgets/Facts';
import { Section } from '../../../components/widgets/Panel';
import { Term } from '../../../components/widgets/Term';
import type { FocusView, HeaderView, HeldLatch, PagesFrame } from '../../../workers/pages';
import { Checks } from './Checks';
import './details.css';
import { Selection } from './Selection';

const orNone = (offset: number | null): string | number => offset || 'none';

const HEADER_ROWS: readonly [ReactElement | string, (header: HeaderView) => string | number][] = [
  ['records', (header) => header.records],
  [
    <Term key="" of="page directory">
      directory slots
    </Term>,
    (header) => header.slots,
  ],
  [<Term key="" of="heap top" />, (header) => header.heapTop],
  [<Term key="" of="free list" />, (header) => orNone(header.firstFree)],
  [<Term key="" of="garbage" />, (header) => header.garbage],
  [<Term key="" of="room" />, (header) => header.room],
  [<Term key="" of="last insert" />, (header) => orNone(header.lastInsert)],
  [
    <Term key="" of="direction" />,
    ({ direction, directionCount }) => (directionCount ? `${direction} ${directionCount}` : direction),
  ],
  [<Term key="" of="level" />, (header) => header.level],
  ['neighbours', ({ previous, next }) => (previous || next ? `${previous ?? '–'}, ${next ?? '–'}` : 'none')],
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

export function Details({ frame, focus }: { readonly frame: PagesFrame; readonly focus: FocusView }): ReactElement {
  const { page, before } = focus;
  // Before the step that made a page, its bytes were zeros and not a header.
  const isNew = before.slots === 0;
  const latches = frame.step?.latches ?? [];
  const isMidOperation = latches.some(({ mode }) => mode === 'X');
  const isDamaged = (focus.fault !== null && !isMidOperation) || focus.checksum.matches === false;
  const checks = <Checks focus={focus} isMidOperation={isMidOperation} />;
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
          <p className="mono soft">{latches.length > 0 ? latchText(latches) : 'none'}</p>
        </Section>
      )}
      <details>
        <summary>The page as text</summary>
        <pre className="print">{focus.print}</pre>
      </details>
    </>
  );
}

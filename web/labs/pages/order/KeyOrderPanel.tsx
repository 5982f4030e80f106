import { type KeyboardEvent, type ReactElement, useId, useMemo, useRef } from 'react';
import { placed } from '../../../components/box';
import { useSize } from '../../../components/hooks/useSize';
import { Panel } from '../../../components/widgets/Panel';
import { Term } from '../../../components/widgets/Term';
import type { FocusView, PagesFrame } from '../../../workers/pages';
import { emphasisOf, isLit } from '../emphasis';
import { select, usePages } from '../store';
import { CrowdCanvas } from './CrowdCanvas';
import { Directory, isRuledOut } from './Directory';
import { type Chip, layOutOrder } from './layout';
import './order.css';
import { RecordChip } from './RecordChip';

/** In a crowd, so many delete-marked records are still struck through and named. */
const MARKED_ELEMENTS_MAX = 30;
const KEY_STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -8, ArrowDown: 8 };

export function KeyOrderPanel({
  frame,
  focus,
}: {
  readonly frame: PagesFrame;
  readonly focus: FocusView;
}): ReactElement {
  const [ref, { width, height }] = useSize();
  const id = useId();
  const hovered = usePages((state) => state.hovered);
  const selected = usePages((state) => state.selected);
  const { page } = focus;
  const { number } = page.id;
  const emphasis = useMemo(() => emphasisOf(frame), [frame]);

  // The close-up stays where it was through steps that name no listed record.
  const lastInQuestion = useRef<number | null>(null);
  const candidates = [
    selected?.origin ?? page.slots[selected?.slot ?? -1],
    emphasis.origin,
    page.slots[emphasis.slot ?? -1],
  ];
  const around =
    candidates.find((origin) => page.listed.some((record) => record.origin === origin)) ?? lastInQuestion.current;
  lastInQuestion.current = around;
  const layout = useMemo(
    () => layOutOrder(frame.panes, page, width, height, around),
    [frame, page, width, height, around],
  );

  const pointed = hovered ?? selected;
  const litSlot =
    pointed?.slot ?? layout.chips.find((chip) => isLit(pointed, chip.page, chip.record.origin, null))?.slot ?? null;
  const isActive = (chip: Chip): boolean => chip.page === emphasis.page && chip.record.origin === emphasis.origin;
  const isPointedAt = (chip: Chip): boolean =>
    [selected, hovered].some((spot) => isLit(spot, chip.page, chip.record.origin, chip.slot));
  const marked = new Set(layout.chips.filter(({ record }) => record.deleted).slice(0, MARKED_ELEMENTS_MAX));
  const elements = layout.chips.filter(
    (chip) => !chip.isPainted || isActive(chip) || isPointedAt(chip) || marked.has(chip),
  );
  const onKeyDown = (press: KeyboardEvent): void => {
    if (!Object.hasOwn(KEY_STEPS, press.key)) return;
    press.preventDefault();
    const at = page.listed.findIndex(({ origin }) => origin === (selected?.origin ?? emphasis.origin));
    const next = Math.max(0, Math.min(page.listed.length - 1, at + KEY_STEPS[press.key]));
    select({ page: number, origin: page.listed[next].origin });
  };

  const isPair = frame.panes.length > 1;
  const title = isPair
    ? `Pages ${frame.panes.map((pane) => pane.id.number).join(' and ')} in key order`
    : `Page ${number} in key order`;
  const caption = isPair ? (
    'records travel between the two; a filled one is a slot’s owner'
  ) : page.isListWhole ? (
    <>
      each <Term of="slot" /> points at the last <Term of="record" /> of its group
      {layout.chips.some(({ copy }) => copy === 'close-up') && '; a close-up over the whole page'}
      {page.fieldNames.length === 0 && '; a record is named by its first bytes'}
      {page.header.level > 0 && page.fieldNames.length > 0 && '; a record here is a key → a child page'}
    </>
  ) : (
    'the list of records is broken, so it is drawn as far as it can be followed'
  );
  return (
    <Panel className="order-panel" title={title} caption={caption}>
      <div ref={ref} className="order-window">
        <div className="order" style={{ height: layout.height }}>
          {layout.frames.map(({ page: framed, title: text, box }) => (
            <div key={framed} className="moving page-frame note" style={placed(box)}>
              <b>{text}</b>
            </div>
          ))}
          {layout.isCrowded && <CrowdCanvas layout={layout} width={width} page={number} emphasis={emphasis} />}
          <Directory layout={layout} page={number} emphasis={emphasis} litSlot={litSlot} />
          <div
            role="listbox"
            className="layer chips"
            tabIndex={0}
            aria-label="Records"
            aria-activedescendant={
              selected?.origin === undefined ? undefined : `${id}-${selected.page}-${selected.origin}`
            }
            onKeyDown={onKeyDown}
          >
            {elements.map((chip) => (
              <RecordChip
                key={chip.key}
                chip={chip}
                id={`${id}-${chip.page}-${chip.record.origin}`}
                isActive={isActive(chip)}
                isSelected={isLit(selected, chip.page, chip.record.origin, chip.slot)}
                isLit={isLit(hovered, chip.page, chip.record.origin, chip.slot)}
                isDimmed={isRuledOut(emphasis, chip.slot, chip.isOwner)}
              />
            ))}
          </div>
          {layout.notes.map(({ key, text, box }) => (
            <span key={key} className="moving order-note note" style={placed(box)}>
              {text}
            </span>
          ))}
        </div>
      </div>
    </Panel>
  );
}

/** A whole frame as a drawing, at one depth of the zoom. */
import type { Size } from '../../../components/hooks/useSize';
import { answerLine } from '../../../components/wording';
import type { Box } from '../../kit/motion';
import { fitted, textWidth } from '../../kit/text';
import { paneOf } from '../groups';
import { type PagesView, ZOOMS } from '../view';
import type { PagesFrame, PagesTimeline } from '../worker';
import { boxOfRemark, cutShapes, leaving, type Remark, remarkOf } from './annotations';
import { byteInQuestion, byteShapes, gridOf } from './bytes';
import { isSearching } from './emphasis';
import { forestShapes } from './forest';
import { openShapes } from './page';
import { counterShapes, seekerOf } from './seeker';
import { label, type Shape } from './shape';

/** The depths are the Tree, the Page, and then the three views of its bytes. */
export const DEPTH = { tree: 0, page: 1, bytes: 2, max: 4 } as const;

export interface Sight {
  readonly view: PagesView;
  readonly room: Size;
  /** The width that the buttons take of the first line. */
  readonly corner: number;
  readonly timeline: Pick<PagesTimeline, 'actions'>;
  /** The first byte in a near view of the bytes, if the user has scrolled it. */
  readonly top: number | null;
}

interface Drawing {
  readonly shapes: readonly Shape[];
  readonly remark: Remark | null;
}

const HEAD_HEIGHT = 38;
const ANSWER_GAP = 14;
const STATEMENT_WIDTH_MIN = 90;

export const bodyOf = (room: Size): Box => ({
  x: 3,
  y: HEAD_HEIGHT,
  width: room.width - 6,
  height: room.height - HEAD_HEIGHT - 4,
});

/** A table of one page is seen from close by. A split or a merge needs the tree, even for one who asked for the page. */
export function depthFor(frame: PagesFrame, wanted: number | null): number {
  if (frame.trees.length === 0) return Math.max(DEPTH.page, wanted ?? 0);
  if (frame.reshape && (wanted ?? 0) < DEPTH.bytes) return DEPTH.tree;
  return wanted ?? (frame.trees.length === 1 && frame.trees[0].summary.pageCount === 1 ? DEPTH.page : DEPTH.tree);
}

/** The view stays where it is while the byte in question is in the same screenful. */
export function topOf(frame: PagesFrame, depth: number, { view, room, top }: Sight): number {
  if (top !== null || !frame.focus || depth <= DEPTH.bytes) return top ?? 0;
  const { bytesPerRow, rows } = gridOf(ZOOMS[depth - DEPTH.bytes], frame.focus.page.bytes.length, bodyOf(room));
  const stride = Math.max(1, rows - 2);
  const row = Math.floor(byteInQuestion(frame, view.selected) / bytesPerRow);
  return Math.max(0, row - (row % stride) - (rows > 2 ? 1 : 0)) * bytesPerRow;
}

function bodyShapes(frame: PagesFrame, depth: number, sight: Sight): Shape[] {
  const [{ focus }, { view }, box] = [frame, sight, bodyOf(sight.room)];
  if (!focus) return [];
  if (depth === DEPTH.tree) return forestShapes(frame, view, box);
  if (depth > DEPTH.page)
    return byteShapes(frame, focus, box, ZOOMS[depth - DEPTH.bytes], topOf(frame, depth, sight), view.selected);
  const pane = paneOf(frame, focus.page.id.number) ?? focus.page;
  return openShapes({ frame, index: focus.index, number: pane.id.number, box }, pane, { selected: view.selected });
}

/** The statement that is running. Its answer is added only when it has ended. */
function statementShapes({ step }: PagesFrame, { timeline }: Sight, line: Box): Shape[] {
  const logged = step && timeline.actions[step.action]?.statements[step.statement];
  if (!logged || step.event.kind === 'repaired' || line.width < 110) return [];
  const [size, y] = [line.width > 620 ? 17 : 14, line.y + line.height / 2];
  const { answer } = logged;
  const whole = logged.sql.replace(/\s+/g, ' ');
  const count = answer.error ? `✕ error ${answer.error.code}` : `✓ ${answerLine(answer).replace('Query OK, ', '')}`;
  const row = answer.rowCount === 1 && answer.rows?.[0].map((cell) => fitted(cell ?? 'NULL', 60)).join(' | ');
  const roomBeside = (text: string): number => line.width - textWidth(text, size) - ANSWER_GAP;
  // The row's values give way to the statement, and the statement to the count of rows.
  const reply = row && textWidth(whole, size, 'mono') <= roomBeside(`${count}: ${row}`) ? `${count}: ${row}` : count;
  const said = step.event.kind === 'statement-ended' ? fitted(reply, line.width, size) : '';
  const sql = roomBeside(said) < STATEMENT_WIDTH_MIN ? '' : fitted(whole, roomBeside(said), size, 'mono');
  const key = `statement ${step.action} ${step.statement}`;
  const at = { x: line.x + (sql ? textWidth(sql, size, 'mono') + ANSWER_GAP : 0), y };
  return [
    label(key, sql, { x: line.x, y }, { align: 'start', tone: 'code', size, beat: [0.2, 0.4] }),
    ...(said ? [label(`${key} answer`, said, at, { align: 'start', tone: answer.error ? 'bad' : 'good', size })] : []),
  ];
}

/** A read keeps its count to the end, since the count is what it is about. */
const isCounted = (frame: PagesFrame): boolean =>
  isSearching(frame) || (frame.step?.event.kind === 'statement-ended' && frame.step.event.answer.columns !== undefined);

function overlaps({ x, y, text = '', size = 14, align }: Shape, box: Box): boolean {
  const width = textWidth(text, size);
  const left = align === 'start' ? x : align === 'end' ? x - width : x - width / 2;
  return left < box.x + box.width && left + width > box.x && y + size / 2 > box.y && y - size / 2 < box.y + box.height;
}

/** `from` is the position at which the step began: the key's route covers all since. */
export function draw(frame: PagesFrame, from: number, depth: number, sight: Sight): Drawing {
  const { room } = sight;
  const body = bodyShapes(frame, depth, sight);
  const seeker = depth < DEPTH.max ? seekerOf(frame, from, body, bodyOf(room)) : null;
  const line = { x: 4, y: 0, width: room.width - sight.corner - 28, height: HEAD_HEIGHT - 4 };
  const counters = isCounted(frame) ? counterShapes(frame, line, seeker?.arrivals ?? []) : [];
  const statement = statementShapes(frame, sight, {
    ...line,
    width: Math.min(line.width, ...counters.map(({ x }) => x - 20)),
  });
  const over = [...cutShapes(frame, body), ...(seeker ? [seeker.token] : [])];
  const remark = depth > DEPTH.bytes ? null : remarkOf(frame, [...body, ...over]);
  const covers = [
    ...over.filter(({ look }) => look === 'token'),
    ...(remark ? [boxOfRemark(remark, bodyOf(room))] : []),
    ...body.filter(({ look, hue, mark }) => look === 'record' && hue === 0 && mark),
  ];
  const [moving, arrivals] = [leaving(frame), new Map(seeker?.arrivals.map(({ alias, at }) => [alias, at]))];
  const keys = new Set<string>();
  const shapes = [...body, ...statement, ...counters, ...over].flatMap((shape): Shape[] => {
    if (shape.look === 'label' && covers.some((box) => overlaps(shape, box))) return [];
    const at = arrivals.get(shape.alias ?? '');
    // Damage can give two records one key.
    const key = keys.has(shape.key) ? `${shape.key} at ${shape.x} ${shape.y}` : shape.key;
    keys.add(key);
    return [
      {
        ...shape,
        key,
        ...(moving.has(shape.alias ?? '') && { mark: 'seen' }),
        ...(at !== undefined && { markAt: at }),
      },
    ];
  });
  return { shapes, remark };
}

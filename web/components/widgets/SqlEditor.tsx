import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { MariaSQL } from '@codemirror/lang-sql';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { type Extension, StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, keymap, placeholder } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { type ReactElement, useEffect, useRef } from 'react';

interface SqlEditorProps {
  readonly text: string;
  /** Shown while there is no text. */
  readonly example: string;
  /** Where the last error lies in the text, to be underlined until the text changes. */
  readonly error: { readonly offset: number } | null;
  readonly onChange: (text: string) => void;
  readonly onRun: () => void;
  /** Asks for an older (-1) or newer (1) entry of the history. */
  readonly onRecall: (direction: -1 | 1) => void;
}

const colours = HighlightStyle.define([
  { tag: tags.keyword, color: 'var(--hue-1)', fontWeight: '600' },
  { tag: [tags.typeName, tags.standard(tags.name)], color: 'var(--hue-4)' },
  { tag: tags.string, color: 'var(--hue-3)' },
  { tag: [tags.number, tags.bool, tags.null], color: 'var(--hue-2)' },
  { tag: tags.comment, color: 'var(--ink-soft)', fontStyle: 'italic' },
]);

const look = EditorView.theme({
  '&': { maxHeight: '180px', fontSize: '13px' },
  '&.cm-focused': { outline: '2px solid var(--accent)', borderRadius: '7px' },
  '.cm-scroller': { fontFamily: 'var(--mono)', fontVariantLigatures: 'none', lineHeight: '1.55' },
  '.cm-content': { padding: '5px 2px', caretColor: 'var(--ink)' },
  '.cm-placeholder': { color: 'var(--ink-soft)', whiteSpace: 'nowrap', maxWidth: '100%', overflow: 'hidden' },
  '.sql-error': { background: 'var(--bad-soft)', textDecoration: 'underline wavy var(--bad)' },
});

const showError = StateEffect.define<number>();

const errorMark = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, docChanged, state }) {
    const offset = effects.find((effect) => effect.is(showError))?.value;
    if (offset === undefined || state.doc.length === 0) return docChanged ? Decoration.none : marks;
    const from = Math.min(offset, state.doc.length - 1);
    const to = Math.max(from + 1, state.wordAt(from)?.to ?? 0);
    return Decoration.set(Decoration.mark({ class: 'sql-error' }).range(from, to));
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** As in a terminal: Enter runs a finished statement, and the arrows reach the history from the first and last lines. */
function consoleKeys(props: () => SqlEditorProps): Extension {
  const run = (): boolean => {
    props().onRun();
    return true;
  };
  const recall = (direction: -1 | 1) => (view: EditorView) => {
    const { main } = view.state.selection;
    const top = (position: number): number => view.coordsAtPos(position)?.top ?? 0;
    if (Math.abs(top(main.head) - top(direction < 0 ? 0 : view.state.doc.length)) > 4) return false;
    props().onRecall(direction);
    return true;
  };
  const isFinished = ({ state }: EditorView): boolean =>
    state.sliceDoc(state.selection.main.head).trim() === '' && state.doc.toString().trimEnd().endsWith(';');
  return keymap.of([
    { key: 'Mod-Enter', run },
    { key: 'Enter', run: (view) => isFinished(view) && run() },
    { key: 'ArrowUp', run: recall(-1) },
    { key: 'ArrowDown', run: recall(1) },
    ...defaultKeymap,
    ...historyKeymap,
  ]);
}

export default function SqlEditor(props: SqlEditorProps): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const latest = useRef(props);
  latest.current = props;

  useEffect(() => {
    const view = new EditorView({
      parent: host.current ?? undefined,
      doc: latest.current.text,
      extensions: [
        consoleKeys(() => latest.current),
        history(),
        MariaSQL.language,
        syntaxHighlighting(colours),
        look,
        errorMark,
        placeholder(latest.current.example),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': 'SQL', tabindex: '0' }),
        EditorView.updateListener.of(
          ({ docChanged, state }) => docChanged && latest.current.onChange(state.doc.toString()),
        ),
      ],
    });
    editor.current = view;
    return () => view.destroy();
  }, []);

  const { text, error } = props;
  useEffect(() => {
    const view = editor.current;
    if (!view || view.state.doc.toString() === text) return;
    view.dispatch({
      changes: { from: 0, to: view.state.doc.length, insert: text },
      selection: { anchor: text.length },
    });
  }, [text]);
  useEffect(() => {
    if (error) editor.current?.dispatch({ effects: showError.of(error.offset) });
  }, [error]);

  return <div ref={host} />;
}

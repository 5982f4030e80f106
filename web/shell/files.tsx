/** The two ways in for a user's file: the button, and a drop anywhere on the page. */
import { type ReactElement, useEffect, useRef, useState } from 'react';
import { Button } from '../components/Button';
import { textOf, useOfferedFile } from '../player/offered-file';
import { EVENTS, PAGES } from './routes';

const SNIFFED_BYTES = 65536;
const SQL_WORDS = /\b(dump|create|event|events|interval value)\b/i;

/** By content, whatever the name. A tablespace is full of zeros, which text has only if it is UTF-16. */
async function offer(file: File | undefined): Promise<void> {
  if (!file) return;
  const head = await textOf(file.slice(0, SNIFFED_BYTES)).catch(() => '');
  const isSql = !head.slice(0, 200).includes('\0') && SQL_WORDS.test(head);
  window.location.hash = (isSql ? EVENTS : PAGES).hash;
  useOfferedFile.setState({ offered: { file, kind: isSql ? 'events' : 'tablespace' } });
}

export function OpenFileButton(): ReactElement {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button onClick={() => input.current?.click()}>Open a file…</Button>
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ target }) => {
          void offer(target.files?.[0]);
          // Otherwise choosing the same file again would be no change.
          target.value = '';
        }}
      />
    </>
  );
}

export function FileDrop(): ReactElement | null {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      // Captured here, so that the SQL editor does not take a dropped file as text.
      event.stopPropagation();
      setOver(event.type === 'dragover' || (event.type === 'dragleave' && event.relatedTarget !== null));
      if (event.type === 'drop') void offer(event.dataTransfer.files[0]);
    };
    const stop = new AbortController();
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      window.addEventListener(type, onDrag, { capture: true, signal: stop.signal });
    }
    return () => stop.abort();
  }, []);
  return isOver ? <div className="drop-veil">Drop an .ibd file or a dump. It stays in your browser.</div> : null;
}

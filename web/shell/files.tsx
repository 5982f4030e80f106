/** The two ways in for a user's file: the button, and a drop anywhere on the page. */
import { type ReactElement, useEffect, useRef, useState } from 'react';
import { Button } from '../components/Button';
import { type FileKind, textOf, useOfferedFile } from '../player/offered-file';
import { EVENTS, PAGES, PRIVILEGES, type Route } from './routes';

const SNIFFED_BYTES = 65536;
const SQL_WORDS = /\b(dump|create|event|events|interval value)\b/i;

const GRANT_LINE = /^(\| *|Grants for .*: )?GRANT .* TO /im;
const LABS: Readonly<Record<FileKind, Route>> = { tablespace: PAGES, events: EVENTS, grants: PRIVILEGES };

/** A tablespace is full of zeros, which text has only if it is UTF-16. */
function kindOf(head: string): FileKind {
  if (head.slice(0, 200).includes('\0')) return 'tablespace';
  if (GRANT_LINE.test(head) && !/\bON SCHEDULE\b/i.test(head)) return 'grants';
  return SQL_WORDS.test(head) ? 'events' : 'tablespace';
}

/** By content, whatever the name. */
async function offer(file: File | undefined): Promise<void> {
  if (!file) return;
  const kind = kindOf(await textOf(file.slice(0, SNIFFED_BYTES)).catch(() => ''));
  window.location.hash = LABS[kind].hash;
  useOfferedFile.setState({ offered: { file, kind } });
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
  return isOver ? (
    <div className="drop-veil">Drop an .ibd file, a dump or SHOW GRANTS output. It stays in your browser.</div>
  ) : null;
}

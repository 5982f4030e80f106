/** The two ways in for a user's file: the button, and a drop anywhere on the page. */
import { type ReactElement, useEffect, useRef, useState } from 'react';
import { Button } from '../components/Button';
import { useOfferedFile } from '../player/offered-file';
import { PAGES } from './routes';

function offer(file: File | undefined): void {
  if (!file) return;
  window.location.hash = PAGES.hash;
  useOfferedFile.setState({ file });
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
          offer(target.files?.[0]);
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
      if (event.type === 'drop') offer(event.dataTransfer.files[0]);
    };
    const stop = new AbortController();
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      window.addEventListener(type, onDrag, { capture: true, signal: stop.signal });
    }
    return () => stop.abort();
  }, []);
  return isOver ? <div className="drop-veil">Drop an .ibd file. It stays in your browser.</div> : null;
}

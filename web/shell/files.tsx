/** The ways in for a user's file: the button, and a drop or a paste anywhere on the page. */

import classes from 'clsx';
import { type ReactElement, useEffect, useState } from 'react';
import ui from '../components/styles/ui.module.css';
import { Button, FileButton } from '../components/widgets/Button';
import { Icon } from '../components/widgets/Icon';
import { messageOf, percent } from '../components/wording';
import { type OfferOf, offerFile, offerText, useFileDrop, useOffers } from '../player/offered-file';
import { stopReading } from '../workers/files';
import styles from './shell.module.css';

const offer = (file: File | undefined): unknown => file && offerFile(file);

function onPaste({ target, clipboardData }: ClipboardEvent): void {
  if (target instanceof Element && target.closest('input, textarea, [contenteditable]')) return;
  const text = clipboardData?.getData('text/plain') ?? '';
  if (!offer(clipboardData?.files[0]) && text.trim() !== '') void offerText(text);
}

export function FileNotice(): ReactElement | null {
  const { reading, problem, news } = useFileDrop();
  useOffers('document', takeDocument);
  if (problem ?? news) {
    return (
      <p className={classes(styles.fileNotice, problem ? ui.problem : ui.working)} role={problem ? 'alert' : 'status'}>
        {problem ?? news}{' '}
        <Button small onClick={() => useFileDrop.setState({ problem: null, news: null })}>
          Dismiss
        </Button>
      </p>
    );
  }
  return (
    reading && (
      <p className={classes(styles.fileNotice, ui.working)} role="status">
        Reading {reading.name}… {reading.share > 0 && percent(reading.share)}{' '}
        <Button small onClick={stopReading}>
          Cancel
        </Button>
      </p>
    )
  );
}

export function OpenFileButton(): ReactElement {
  return (
    <FileButton title="Open a file" onFile={offerFile}>
      <Icon of="folder" /> <span className={styles.whereWide}>Open a file…</span>
    </FileButton>
  );
}

function takeDocument({ file }: OfferOf<'document'>): void {
  useFileDrop.setState({ reading: { name: file.name, share: 0 } });
  import('./open-document')
    .then(({ openDocument }) => openDocument(file))
    .catch((error: unknown) => useFileDrop.setState({ problem: `${file.name} cannot be opened: ${messageOf(error)}.` }))
    .finally(() => useFileDrop.setState({ reading: null }));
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
    window.addEventListener('paste', onPaste, { signal: stop.signal });
    return () => stop.abort();
  }, []);
  return isOver ? (
    <div className={styles.dropVeil}>
      Drop an .ibd file, a dump, SQL, SHOW output, a semaphore report, a scene or a lesson. It stays in your browser.
    </div>
  ) : null;
}

import { useEffect } from 'react';
import { create } from 'zustand';

export type FileKind = 'tablespace' | 'events' | 'grants';

interface Offer {
  readonly file: File;
  readonly kind: FileKind;
  /** The page of a tablespace to start at. */
  readonly page?: number;
}

/** A file that is waiting for its lab to take it. It never leaves the browser. */
export const useOfferedFile = create<{ readonly offered: Offer | null }>(() => ({ offered: null }));

export function useFilesOf(kind: FileKind, open: (file: File, page?: number) => void): void {
  const offered = useOfferedFile((state) => state.offered);
  useEffect(() => {
    if (offered?.kind !== kind || useOfferedFile.getState().offered !== offered) return;
    useOfferedFile.setState({ offered: null });
    open(offered.file, offered.page);
  }, [offered, kind, open]);
}

/** UTF-8, unless a byte-order mark says UTF-16. */
export async function textOf(blob: Blob): Promise<string> {
  const bytes = new Uint8Array(await blob.arrayBuffer());
  const encoding = { 65534: 'utf-16le', 65279: 'utf-16be' }[bytes[0] * 256 + bytes[1]];
  return new TextDecoder(encoding).decode(bytes);
}

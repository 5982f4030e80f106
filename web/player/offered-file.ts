/** The one way in for users' files and pasted text. It is recognised by content and handed to its lab, and never leaves the browser. */
import { use, useEffect } from 'react';
import { create } from 'zustand';
import { messageOf } from '../components/wording';
import { Stopped } from '../workers/engine-worker';
import { type Content, readContent } from '../workers/files';
import { SurroundingsContext } from './surroundings';

/** A document is a scene, a lesson or progress that Latchwork saved. */
type Offer = (Content | { readonly kind: 'document' }) & {
  readonly file: File;
  /** The page of a tablespace to start at. */
  readonly page?: number;
};

export type OfferOf<Kind extends Offer['kind']> = Offer & { readonly kind: Kind };

interface FileDropState {
  readonly offered: Offer | null;
  readonly reading: { readonly name: string; readonly share: number } | null;
  readonly problem: string | null;
  readonly news: string | null;
  /** True while a tablespace is on screen. */
  readonly wantsDefinition: boolean;
}

const LABS: Readonly<Record<Content['kind'], string>> = {
  tablespace: '#/pages',
  definition: '#/pages',
  script: '#/pages',
  events: '#/events',
  grants: '#/privileges',
  report: '#/latches',
};

export const useFileDrop = create<FileDropState>(() => ({
  offered: null,
  reading: null,
  problem: null,
  news: null,
  wantsDefinition: false,
}));

let latest: File | null = null;

const SNIFFED_BYTES = 4096;

async function isDocument(file: File): Promise<boolean> {
  const head = await file
    .slice(0, SNIFFED_BYTES)
    .text()
    .catch(() => '');
  return /^\s*\{/.test(head) && (head.includes('"latchwork-') || /\.json$/i.test(file.name));
}

export async function offerFile(file: File, page?: number): Promise<void> {
  const { name } = file;
  const update = (change: Partial<FileDropState>): void => void (latest === file && useFileDrop.setState(change));
  latest = file;
  update({ reading: { name, share: 0 }, problem: null, news: null });
  try {
    if (await isDocument(file)) return update({ reading: null, offered: { kind: 'document', file } });
    const content = await readContent(
      file,
      useFileDrop.getState().wantsDefinition,
      (share) => useFileDrop.getState().reading && update({ reading: { name, share } }),
    );
    window.location.hash = LABS[content.kind];
    update({ reading: null, offered: { ...content, file, page } });
  } catch (error) {
    update({
      reading: null,
      problem: error instanceof Stopped ? null : `${name} cannot be opened: ${messageOf(error)}`,
    });
  }
}

export const offerText = (text: string): Promise<void> => offerFile(new File([text], 'Pasted text'));

export function useOffers<Kind extends Offer['kind']>(kind: Kind, take: (offer: OfferOf<Kind>) => void): void {
  const offered = useFileDrop((state) => state.offered);
  const { isOpening, guide } = use(SurroundingsContext);
  // A lab takes a file after its own scene, which would otherwise replace the file.
  const isReady = !isOpening && !guide;
  useEffect(() => {
    if (!isReady || offered?.kind !== kind || useFileDrop.getState().offered !== offered) return;
    useFileDrop.setState({ offered: null });
    take(offered as OfferOf<Kind>);
  }, [offered, kind, take, isReady]);
}

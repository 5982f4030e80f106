import { create } from 'zustand';

/** A file that the user has opened or dropped, waiting for its lab to take it. It never leaves the browser. */
export const useOfferedFile = create<{ readonly file: File | null }>(() => ({ file: null }));

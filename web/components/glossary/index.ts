/** One line for each term that the app and its lessons use. */

import { EVENT_TERMS } from './events';
import { LATCH_TERMS } from './latches';
import { LIVE_TERMS } from './live';
import { PAGE_TERMS } from './pages';
import { PRIVILEGE_TERMS } from './privileges';

export const SUBJECTS = {
  Pages: PAGE_TERMS,
  'Latches and RW locks': LATCH_TERMS,
  Events: EVENT_TERMS,
  'Privileges and servers': PRIVILEGE_TERMS,
  'Live server': LIVE_TERMS,
} as const;

export const GLOSSARY = { ...PAGE_TERMS, ...LATCH_TERMS, ...EVENT_TERMS, ...PRIVILEGE_TERMS, ...LIVE_TERMS } as const;

export type GlossaryTerm = keyof typeof GLOSSARY;

export const isTerm = (name: string): name is GlossaryTerm => Object.hasOwn(GLOSSARY, name);

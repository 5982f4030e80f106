import { create } from 'zustand';

/** Whether any lab has drawn its first picture. What is large and not part of that picture is loaded afterwards. */
export const useAnswered = create<boolean>(() => false);

export const whenAnswered = (): Promise<unknown> =>
  new Promise((resolve) => (useAnswered.getState() ? resolve(true) : useAnswered.subscribe(resolve)));

/** The picture is painted first. */
export const noteAnswer = (): unknown => requestAnimationFrame(() => setTimeout(() => useAnswered.setState(true)));

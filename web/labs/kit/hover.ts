/** What the user points at, so that it can be lit wherever it is drawn. */
import { create, type StoreApi, type UseBoundStore } from 'zustand';

type Handlers = Readonly<Record<'onPointerEnter' | 'onPointerLeave' | 'onFocus' | 'onBlur', () => void>>;

export interface Hover<Thing> {
  readonly use: UseBoundStore<StoreApi<{ readonly lit: Thing | null }>>;
  light(thing: Thing | null): void;
  /** To spread on each element that stands for the thing. */
  pointingAt(thing: Thing): Handlers;
}

export function createHover<Thing>(): Hover<Thing> {
  const use = create<{ readonly lit: Thing | null }>(() => ({ lit: null }));
  const light = (lit: Thing | null): void => use.setState({ lit });
  return {
    use,
    light,
    pointingAt(thing) {
      const [on, off] = [(): void => light(thing), (): void => light(null)];
      return { onPointerEnter: on, onPointerLeave: off, onFocus: on, onBlur: off };
    },
  };
}

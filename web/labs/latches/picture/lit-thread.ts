import { create } from 'zustand';

/** The thread that the user points at. It is lit in every panel. */
export const useLitThread = create<{ readonly id: number | null }>(() => ({ id: null }));

export function pointingAt(id: number): { onPointerEnter: () => void; onPointerLeave: () => void } {
  return {
    onPointerEnter: () => useLitThread.setState({ id }),
    onPointerLeave: () => useLitThread.setState({ id: null }),
  };
}

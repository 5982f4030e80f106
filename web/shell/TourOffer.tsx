import type { ReactElement } from 'react';
import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import { Button } from '../components/widgets/Button';

const useOffer = create<{ isAnswered: boolean }>()(
  persist(() => ({ isAnswered: false as boolean }), { name: 'latchwork.tour', version: 1 }),
);

const answer = (): void => void useOffer.setState({ isAnswered: true });

function accept(): void {
  answer();
  window.location.hash = '#/lessons/tour';
}

/** Until it has been taken or turned down. */
export function TourOffer(): ReactElement | null {
  if (useOffer().isAnswered) return null;
  return (
    <aside className="tour-offer row" aria-label="Welcome">
      <p>
        <b>New here?</b> This is a real database engine, slowed down so that you can watch it work.
      </p>
      <Button small primary onClick={accept}>
        Take the one-minute tour
      </Button>
      <Button small onClick={answer}>
        No thanks
      </Button>
    </aside>
  );
}

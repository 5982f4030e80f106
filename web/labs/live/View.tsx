import { type ReactElement, useEffect } from 'react';
import { Term } from '../../components/widgets/Term';
import { useIsPointedAt } from '../../player/surroundings';
import type { LivePlay } from '../../player/Transport';
import { LabFrame } from '../kit/LabFrame';
import { Controls } from './Controls';
import { pause, run } from './commands';
import { Details } from './details/Details';
import { leave } from './lab';
import { Stage } from './picture/Stage';
import { lab } from './server';
import { HAS_SHARED_MEMORY, type Phase, PRESETS } from './state';

let viewsOnScreen = 0;

/** One view may take over from another, as a lesson's does from the lab's, and the server then goes on. */
function stayOnScreen(): () => void {
  viewsOnScreen++;
  return () => {
    viewsOnScreen--;
    queueMicrotask(() => viewsOnScreen === 0 && leave());
  };
}

/** Where there is a recording to go through, Play is the player's own. */
function playOf(phase: Phase, isAtEnd: boolean): LivePlay | undefined {
  if (phase === 'recovered' || phase === 'stopped' || (phase === 'paused' && !isAtEnd)) return undefined;
  if (phase === 'running') return { isPlaying: true, toggle: pause };
  return { isPlaying: false, toggle: HAS_SHARED_MEMORY && (phase === 'ready' || phase === 'paused') ? run : undefined };
}

/** @public The registry loads this by its path, which knip cannot follow. */
export default function View(): ReactElement {
  const phase = lab.use(({ view }) => view.phase);
  const workload = lab.use(({ view }) => view.settings.workload);
  const isAtEnd = lab.player.use(({ position, length }) => position === length);
  const isPointedAt = useIsPointedAt('Threads');
  useEffect(stayOnScreen, []);
  useEffect(() => {
    if (!isPointedAt) return undefined;
    lab.setView({ showsLanes: true });
    return () => lab.setView({ showsLanes: false });
  }, [isPointedAt]);
  const about =
    phase === 'recovered' ? (
      <>
        A real <Term of="recovery" />, from what the crash left: the pages of the last <Term of="checkpoint" />, and the{' '}
        <Term of="redo log" />.
      </>
    ) : (
      <>
        Each token is a real thread: round while it shares a page’s <Term of="latch" />, square while it has one alone.{' '}
        {PRESETS.find(({ id }) => id === workload)?.about}
      </>
    );
  return (
    <LabFrame
      name="Live server lab"
      lab={lab}
      play={playOf(phase, isAtEnd)}
      about={about}
      dock={HAS_SHARED_MEMORY && <Controls />}
      details={<Details />}
    >
      <Stage />
    </LabFrame>
  );
}

/** The picture of the running or the recovering server, and the threads' lanes beneath it or in its place. */
import { type ReactElement, useMemo } from 'react';
import { type Size, useSize } from '../../../components/hooks/useSize';
import { NoSharedMemory } from '../../../components/widgets/NoSharedMemory';
import { useDetails } from '../../../player/surroundings';
import { Picture } from '../../kit/Picture';
import { lab } from '../server';
import { HAS_SHARED_MEMORY } from '../state';
import { RecoveryPicture } from './RecoveryPicture';
import { Swimlanes } from './Swimlanes';
import styles from './stage.module.css';
import { ThreadsPicture } from './ThreadsPicture';

const LANES = { header: 56, each: 21 } as const;
const PICTURE_HEIGHT_MIN = 320;

function Drawing({ room }: { readonly room: Size }): ReactElement | null {
  const step = lab.useStep();
  const { index, page, headline, phase } = lab.use((state) => state.view);
  const isDetailsOpen = useDetails((state) => state.isOpen);
  const size = useMemo(() => ({ width: room.width, height: room.height }), [room.width, room.height]);
  if (!step) return null;
  const { before, after } = step;
  const common = {
    room: size,
    index,
    chosen: isDetailsOpen || page !== null ? (after.pictures.page?.id.number ?? null) : null,
  };
  if (after.kind === 'recovery')
    return <RecoveryPicture before={before.kind === 'recovery' ? before : after} after={after} {...common} />;
  return (
    <ThreadsPicture
      before={before.kind === 'live' ? before : after}
      after={after}
      news={headline?.news ?? null}
      hasTrails={(phase === 'paused' || phase === 'stopped') && step.position < step.timeline.length}
      {...common}
    />
  );
}

export function Stage(): ReactElement {
  const [ref, { height }] = useSize();
  const frame = lab.useStep()?.after;
  const { phase, showsLanes } = lab.use((state) => state.view);
  const lanes = showsLanes && frame?.kind === 'live' ? frame : null;
  const hasPicture = !lanes || height - LANES.header - lanes.threads.length * LANES.each >= PICTURE_HEIGHT_MIN;
  return (
    <div ref={ref} className={styles.stage}>
      {!HAS_SHARED_MEMORY && <NoSharedMemory />}
      {frame?.pictures.trees.length === 0 && <p>The table is gone. Reset to get it back.</p>}
      {hasPicture && (
        <Picture label={frame?.kind === 'recovery' ? 'Memory, log and disk' : 'The server’s threads and pages'}>
          {(room) => <Drawing room={room} />}
        </Picture>
      )}
      {lanes && <Swimlanes frame={lanes} isStill={phase === 'paused' || phase === 'stopped'} />}
    </div>
  );
}

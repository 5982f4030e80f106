/** What must hold of any sequence of moves, whichever scene it comes from. */
import { range } from 'd3-array';
import type { Move } from '../move';
import { type Pose, poseOf } from '../pose';

const lookOf = ({ figures, doorOpenness, exitOpenness, key }: Pose): string =>
  JSON.stringify([
    figures
      .filter(({ opacity }) => opacity > 0)
      .map(({ track, x, y, radius, sleep }) => [track.key, ...[x, y, radius, sleep].map((each) => each.toFixed(1))])
      .sort(),
    [doorOpenness, exitOpenness, key.x, key.y].map((each) => each.toFixed(1)),
  ]);

/** Says where a picture jumps between two moves, or a thread walks through a wall or a shut door. */
export function flawsOf(moves: readonly Move[]): string[] {
  return moves.flatMap((move, i) => {
    const { room, door } = move.plan;
    const flaws = i > 0 && lookOf(poseOf(moves[i - 1], 1)) !== lookOf(poseOf(move, 0)) ? ['the picture jumps'] : [];
    for (const progress of range(0, 1, 1 / 24)) {
      const { figures, doorOpenness } = poseOf(move, progress);
      for (const { track, x, y, radius } of figures) {
        const isAt = (wall: number): boolean => Math.abs(x - wall) < radius / 2;
        const mayBeInside = [track.from?.zone, track.to?.zone].includes('inside');
        if (!mayBeInside && x > room.x && x < room.x + room.width) flaws.push(`${track.key} trespasses`);
        if (isAt(room.x) && doorOpenness < 0.5) flaws.push(`${track.key} goes through a shut door`);
        if ((isAt(room.x) || isAt(room.x + room.width)) && Math.abs(y - door.y) > door.height / 2)
          flaws.push(`${track.key} goes through a wall`);
      }
    }
    return [...new Set(flaws)].map((flaw) => `move ${i + 1}: ${flaw}`);
  });
}

export const isStill = (move: Move): boolean =>
  move.gestures.length === 0 && lookOf(poseOf(move, 0)) === lookOf(poseOf(move, 1));

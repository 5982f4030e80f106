import { courseOf } from '../stepping/beats';

/** The steps that the kit would hand to a picture, from position 0 to the end. */
export function stepsOf(session, timeline, folding) {
  const { stops } = courseOf(timeline, folding);
  const frames = stops.map((position) => session.frame(position));
  return frames.map((after, i) => {
    const before = frames[Math.max(0, i - 1)];
    return {
      opening: 1,
      from: before.position,
      position: after.position,
      scene: timeline.scene,
      timeline,
      before,
      after,
    };
  });
}

/** One lock, or the deadlock detectors' two, taken step by step or by real threads. */
import { type ReactElement, useMemo } from 'react';
import type { Size } from '../../../components/hooks/useSize';
import { part } from '../../../player/surroundings';
import { phase, within } from '../../kit/motion';
import { Picture } from '../../kit/Picture';
import type { PictureProps } from '../../latches/stepping/stepping-lab';
import { FloorView } from '../floor/FloorView';
import { Ground } from '../floor/Ground';
import { drawableIn, PanelView, panelsIn } from '../floor/Panel';
import { poseOf } from '../floor/pose';
import { castOf, needsOf } from './floors';
import { Arrows, Cords } from './Links';
import { movesOf } from './moves';
import { remarkOf } from './words';

/** The share of a step that is left for drawing a ring of waits, once the last thread has joined it. */
const RING_SHARE = 0.3;

function Floors({ lab, step, picture }: PictureProps & { readonly picture: Size }): ReactElement {
  const { width, height } = picture;
  const { locks, remark } = useMemo(() => {
    const { view } = step.after;
    const casts = view.latches.map((_, lock) => castOf(step.timeline.outlines, view, lock));
    const panels = panelsIn(drawableIn({ width, height }), casts.map(needsOf));
    return {
      locks: panels.map((panel, lock) => ({
        panel,
        name: view.latches[lock].name,
        moves: movesOf(step, lock, casts[lock], panel.plan),
      })),
      remark: remarkOf(step),
    };
  }, [step, width, height]);

  const progress = lab.useProgress();
  const { view, verdict, sample } = step.after;
  const isRingNew = view.cycle !== null && step.before.view.cycle === null;
  const { length } = locks[0].moves;
  const time = within(progress, 0, isRingNew ? 1 - RING_SHARE : 1) * length;
  const beat = Math.min(length - 1, Math.floor(time));
  const isLast = beat === length - 1;
  const links = {
    figures: locks.map(({ moves }) => poseOf(moves[beat], time - beat).figures),
    ring: view.cycle ?? [],
    share: isRingNew ? phase(progress, 1 - RING_SHARE, 1) : 1,
  };
  const isBroken = verdict?.kind === 'exclusion-violated' || verdict?.kind === 'use-after-destroy';
  const isHere = (name: string): boolean => isLast && (remark?.latch ?? locks[0].name) === name;
  return (
    <>
      {locks.map(({ name, moves }) => (
        <Ground key={name} move={moves[beat]} progress={time - beat} isBroken={isBroken && isHere(name)} />
      ))}
      <Cords {...links} />
      <Arrows {...links} />
      {locks.map(({ name, panel, moves }, lock) => {
        const floor = (
          <FloorView
            key={name}
            move={moves[beat]}
            earlier={moves.slice(0, beat)}
            progress={time - beat}
            picture={picture}
            remark={isHere(name) ? remark : null}
            hasTrails={!sample && (links.ring.length === 0 || links.share === 0)}
          />
        );
        if (locks.length === 1) return floor;
        return (
          <PanelView key={name} panel={panel} index={lock} title={`Lock ${name}`} term="prlock">
            {floor}
          </PanelView>
        );
      })}
    </>
  );
}

export function SteppedPicture({ lab, step }: PictureProps): ReactElement {
  const name = step.after.view.latches[0].kind === 'prlock' ? 'The prlock' : 'The rw-latch';
  return (
    <Picture label={name} {...part(name)}>
      {(picture) => <Floors lab={lab} step={step} picture={picture} />}
    </Picture>
  );
}

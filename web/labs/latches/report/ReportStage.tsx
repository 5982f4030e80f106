/** The report's text beside the picture of who waits for whom. Where only one of them fits, the user chooses. */
import { type ReactElement, useMemo, useState } from 'react';
import { useSize } from '../../../components/hooks/useSize';
import { Choices } from '../../../components/widgets/Button';
import { Term } from '../../../components/widgets/Term';
import { counted } from '../../../components/wording';
import { part } from '../../../player/surroundings';
import type { Step } from '../../kit/lab-types';
import { mix, phase } from '../../kit/motion';
import type { WaitLayout } from '../../kit/wait-for/layout';
import { Trail, WaitForPicture } from '../../kit/wait-for/WaitForPicture';
import { lab } from './lab';
import { ReportText, reportHover } from './ReportText';
import styles from './report.module.css';
import { latchKey, treesOf } from './trees';
import type { ReportSession } from './worker';

const SIDE_BY_SIDE_WIDTH = 860;
const [TEXT, PICTURE] = ['The report', 'Who waits for whom'];

interface StageProps {
  readonly step: Step<ReportSession>;
}

/** Each wait is two arrows: from the thread to the latch, and from the latch to its holder. */
function Followed({ step, layout }: StageProps & { readonly layout: WaitLayout }): ReactElement {
  const progress = lab.useProgress();
  const keys = step.timeline.trail.flatMap((wait) => [wait.thread, latchKey(wait)]);
  const share = (phase(progress, 0, 0.5) + phase(progress, 0.5, 1)) / 2;
  return <Trail layout={layout} keys={keys} length={2 * mix(step.before.followed, step.after.followed, share)} />;
}

export function ReportStage({ step }: StageProps): ReactElement {
  const { timeline, scene, after } = step;
  const [ref, { width }] = useSize();
  const [chosen, choose] = useState(PICTURE);
  const trees = useMemo(() => treesOf(timeline), [timeline]);
  const hasChoice = timeline.isRead && width < SIDE_BY_SIDE_WIDTH;
  const hasPicture = timeline.isRead && (!hasChoice || chosen === PICTURE);
  const hasText = !hasChoice || chosen === TEXT;
  return (
    <div ref={ref} className={styles.stage} data-alone={!timeline.isRead || undefined}>
      {hasChoice && (
        <div className={styles.choice} {...part(hasText ? PICTURE : TEXT)}>
          <Choices
            label="What to show"
            value={chosen}
            options={[
              [PICTURE, 'Picture'],
              [TEXT, 'Text'],
            ]}
            onChange={choose}
          />
        </div>
      )}
      <div className={styles.sides}>
        {hasText && (
          <section className={styles.printed} aria-label={TEXT} {...part(TEXT)}>
            {!hasChoice && <h2>{TEXT}</h2>}
            <ReportText
              timeline={timeline}
              given={'text' in scene ? scene.text : null}
              followed={timeline.trail[after.followed - 1]?.thread ?? null}
            />
          </section>
        )}
        {hasPicture && (
          <section className={styles.drawn} aria-label={PICTURE} {...part(PICTURE)}>
            {!hasChoice && (
              <h2>
                <Term of="wait-for graph">{PICTURE}</Term>
              </h2>
            )}
            {trees.length === 0 && <p>Nobody: every wait in the report has ended.</p>}
            <WaitForPicture trees={trees} hover={reportHover}>
              {(layout) => <Followed step={step} layout={layout} />}
            </WaitForPicture>
            {timeline.treesLeftOut > 0 && (
              <p>And {counted(timeline.treesLeftOut, 'more root')}, with fewer behind them.</p>
            )}
          </section>
        )}
      </div>
    </div>
  );
}

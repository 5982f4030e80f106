/** One lesson: its card beside its lab, with a highlight on the part that the step points at. */
import classes from 'clsx';
import { type ReactElement, useDeferredValue, useEffect } from 'react';
import ui from '../../components/styles/ui.module.css';
import { Button } from '../../components/widgets/Button';
import { viewOf } from '../../labs/registry';
import { partNamed, SurroundingsContext } from '../../player/surroundings';
import { LessonCard } from '../card/LessonCard';
import { CHAPTERS, COURSE, type CourseLesson, TOUR } from '../course';
import { leaveLesson, startLesson, useRun } from '../runner';

/** Outlines the part of the lab that a step speaks of. Parts come and go as the lab draws, so it keeps looking. */
function usePointing(name: string | undefined): void {
  useEffect(() => {
    if (!name) return;
    let part: Element | null = null;
    function look(): void {
      const found = name ? partNamed(name) : null;
      if (found === part) return;
      part?.removeAttribute('data-pointed');
      part = found;
      part?.setAttribute('data-pointed', '');
      if (part instanceof HTMLDetailsElement) part.open = true;
      const details = part?.closest('[data-area="details"]');
      if (part instanceof HTMLElement && details) details.scrollTo({ top: part === details ? 0 : part.offsetTop - 12 });
    }
    const observer = new MutationObserver(look);
    observer.observe(document.body, { childList: true, subtree: true, attributeFilter: ['data-part'] });
    look();
    return () => {
      observer.disconnect();
      part?.removeAttribute('data-pointed');
    };
  }, [name]);
}

interface LessonPageProps extends CourseLesson {
  readonly isEmbedded: boolean;
  readonly isPreview: boolean;
}

function Origin({ id, isEmbedded, isPreview }: LessonPageProps): ReactElement {
  const chapter = CHAPTERS.find(({ lessons }) => lessons.some((each) => each.id === id));
  const place = chapter ? `${chapter.title} ${chapter.lessons.findIndex((each) => each.id === id) + 1}` : 'Lessons';
  if (isPreview) {
    return (
      <Button small onClick={() => window.history.back()}>
        Back to editing
      </Button>
    );
  }
  return isEmbedded ? (
    <a className={ui.link} href={window.location.hash.replace(/[?&]embed/, '')} target="_blank" rel="noopener">
      Open in Latchwork
    </a>
  ) : (
    <a className={ui.link} href="#/lessons" title="All the lessons">
      <span aria-hidden="true">‹ </span>
      {place.replace(' and servers', '')}
    </a>
  );
}

function Onward({ id, isEmbedded, isPreview }: LessonPageProps): ReactElement | null {
  if (isEmbedded || isPreview) return null;
  const at = COURSE.findIndex((each) => each.id === id);
  const next = at >= 0 || id === TOUR.id ? COURSE.at(at + 1) : undefined;
  return (
    <a
      className={classes(ui.button, ui.primary, ui.push)}
      data-primary
      href={next ? `#/lessons/${next.id}` : '#/lessons'}
      title={next?.lesson.title}
    >
      {next ? (at < 0 ? 'First lesson' : 'Next lesson') : 'All the lessons'}
    </a>
  );
}

export function LessonPage(props: LessonPageProps): ReactElement {
  const { id, lesson } = props;
  const run = useRun((state) => (state.run?.lesson === lesson ? state.run : null));
  useEffect(() => {
    void startLesson(id, lesson);
    return leaveLesson;
  }, [id, lesson]);
  const step = run?.lesson.steps.at(run.index);
  usePointing(step?.point);
  // When a step is in another lab, the last one stays on screen until that has been fetched.
  const lab = useDeferredValue(run?.lab);
  if (!run || !lab) return <main className={ui.notice} aria-busy="true" />;
  const View = viewOf(lab);
  const guide = <LessonCard run={run} origin={<Origin {...props} />} onward={<Onward {...props} />} />;
  return (
    <SurroundingsContext
      value={{ guide, point: step?.point, isOpening: run.isBusy || lab !== run.lab, hidesControls: !step?.goal }}
    >
      <title>{`${lesson.title} · Latchwork`}</title>
      <View />
    </SurroundingsContext>
  );
}

/** The course, with the learner's progress. */
import classes from 'clsx';
import { type ReactElement, type RefCallback, useCallback } from 'react';
import { download } from '../../components/download';
import { hue } from '../../components/styles/hue';
import ui from '../../components/styles/ui.module.css';
import { Button, FileButton } from '../../components/widgets/Button';
import { offerFile } from '../../player/offered-file';
import { lessonHash } from '../../player/stored/link';
import { useMode } from '../../player/surroundings';
import { Phrase } from '../card/Prose';
import { CHAPTERS, COURSE } from '../course';
import { type Entry, exportProgress, forgetLesson, useProgress } from '../progress';
import styles from './course.module.css';

const places = new Map<string, { readonly own: number; readonly page: number }>();

/** Brings a page back to where it was scrolled when it was left. On a phone it is the window that scrolls. */
function useKeptScroll(name: string): RefCallback<HTMLElement> {
  return useCallback(
    (element) => {
      if (!element) return undefined;
      const { own, page } = places.get(name) ?? { own: 0, page: 0 };
      element.scrollTop = own;
      window.scrollTo({ top: page });
      return () => void places.set(name, { own: element.scrollTop, page: window.scrollY });
    },
    [name],
  );
}

const stateOf = (entry: Entry | undefined): 'finished' | 'begun' | null =>
  entry?.isDone ? 'finished' : entry?.step ? 'begun' : null;

interface LessonLinkProps {
  readonly id: string;
  readonly href: string;
  readonly mark: string;
  readonly title: string;
  readonly summary?: string;
}

function LessonLink({ id, href, mark, title, summary }: LessonLinkProps): ReactElement {
  const state = useProgress(({ lessons }) => stateOf(lessons[id]));
  return (
    <a className={classes(styles.lessonLink, state === 'finished' && styles.finished)} href={href}>
      <span className={styles.lessonMark} aria-hidden="true">
        {state === 'finished' ? '✓' : mark}
      </span>
      <span>
        <b>{title}</b>
        {state && <span className={state === 'begun' ? styles.lessonBegun : ui.unseen}> {state}</span>}
        {summary && (
          <span className={classes(ui.note, styles.summary)}>
            <Phrase text={summary} />
          </span>
        )}
      </span>
    </a>
  );
}

function Welcome(): ReactElement {
  const { lessons, problem } = useProgress();
  const finished = COURSE.filter(({ id }) => lessons[id]?.isDone).length;
  const begun = COURSE.find(({ id }) => stateOf(lessons[id]) === 'begun');
  const next = begun ?? COURSE.find(({ id }) => !lessons[id]?.isDone);
  return (
    <header className={styles.courseHead}>
      <div className={ui.stack}>
        <h1>Lessons</h1>
        <p>
          Five minutes each, on the real engine. You predict what it will do, or make it do something, and then you see.
        </p>
        <div className={ui.row}>
          {next && (
            <a className={classes(ui.button, ui.primary)} href={`#/lessons/${next.id}`}>
              {begun || finished > 0 ? 'Go on' : 'Start'}: {next.lesson.title}
            </a>
          )}
          <a className={ui.button} href="#/lessons/tour">
            One-minute tour
          </a>
          <a className={ui.button} href="#/lessons/glossary">
            Glossary
          </a>
        </div>
      </div>
      <section className={classes(ui.stack, styles.courseProgress)} aria-label="Your progress">
        <p>
          <b>{finished}</b> of {COURSE.length} finished
        </p>
        <div className={styles.courseMeter} aria-hidden="true">
          {CHAPTERS.map(({ folder, lessons: own }, i) =>
            own.map(({ id }) => (
              <i
                key={`${folder} ${id}`}
                className={classes(lessons[id]?.isDone && styles.finished)}
                style={hue(i + 1)}
              />
            )),
          )}
        </div>
        <div className={ui.row}>
          <span className={ui.note}>Kept in this browser.</span>
          <Button
            small
            className={ui.push}
            onClick={() => download('latchwork-progress.json', 'application/json', exportProgress())}
          >
            Export
          </Button>
          <FileButton small onFile={offerFile}>
            Import…
          </FileButton>
        </div>
        {problem && (
          <p className={ui.problem} role="alert">
            Your progress is not being saved, because {problem}. What was stored is untouched.
          </p>
        )}
      </section>
    </header>
  );
}

function write(): void {
  useMode.setState({ isWriting: true });
  window.location.hash = '#/pages';
}

function OwnLessons(): ReactElement {
  const received = Object.entries(useProgress((state) => state.received));
  return (
    <section className={styles.chapter} style={hue(0)} aria-labelledby="own-lessons">
      <header>
        <h2 id="own-lessons">Your own</h2>
        <p className={ui.soft}>
          Lessons that you open from a link or a file are kept here. A teacher can make one of any scene.
        </p>
      </header>
      <ul>
        {received.map(([id, { title, packed }]) => (
          <li key={id} className={styles.received}>
            <LessonLink id={id} href={lessonHash(packed)} mark="·" title={title} />
            <Button
              small
              aria-label={`Remove ${title}`}
              onClick={() => window.confirm(`Remove “${title}” from this list?`) && forgetLesson(id)}
            >
              Remove
            </Button>
          </li>
        ))}
        <li className={ui.row}>
          <Button onClick={write}>Write a lesson</Button>
          <FileButton onFile={offerFile}>Open a lesson file…</FileButton>
        </li>
      </ul>
    </section>
  );
}

export function CoursePage(): ReactElement {
  const progress = useProgress(({ lessons }) => lessons);
  return (
    <main ref={useKeptScroll('course')} className={styles.course} aria-busy="false">
      <title>Lessons · Latchwork</title>
      <Welcome />
      {CHAPTERS.map(({ folder, title, about, lessons }, i) => (
        <section key={folder} className={styles.chapter} style={hue(i + 1)} aria-labelledby={`chapter-${folder}`}>
          <header>
            <h2 id={`chapter-${folder}`}>{title}</h2>
            <p className={ui.soft}>{about}</p>
            <p className={ui.note}>
              {lessons.filter(({ id }) => progress[id]?.isDone).length} of {lessons.length} finished
            </p>
          </header>
          <ol>
            {lessons.map(({ id, lesson }, number) => (
              <li key={id}>
                <LessonLink
                  id={id}
                  href={`#/lessons/${id}`}
                  mark={String(number + 1)}
                  title={lesson.title}
                  summary={lesson.summary}
                />
              </li>
            ))}
          </ol>
        </section>
      ))}
      <OwnLessons />
    </main>
  );
}

import classes from 'clsx';
import { type ReactElement, useState } from 'react';
import { SUBJECTS } from '../../components/glossary';
import { hue } from '../../components/styles/hue';
import ui from '../../components/styles/ui.module.css';
import { piecesOf } from '../card/Prose';
import { COURSE, type CourseLesson } from '../course';
import styles from './course.module.css';

/** The first lesson that uses each term, which is the one that explains it. */
const TAUGHT_IN = new Map<string, CourseLesson>(
  COURSE.toReversed().flatMap((each) =>
    piecesOf(JSON.stringify(each.lesson.steps)).flatMap((piece) =>
      piece.kind === 'term' ? [[piece.term, each] as const] : [],
    ),
  ),
);

export function GlossaryPage(): ReactElement {
  const [sought, setSought] = useState('');
  const subjects = Object.entries(SUBJECTS).map(([title, terms]) => ({
    title,
    terms: Object.entries<string>(terms)
      .filter((entry) => entry.join(' ').toLowerCase().includes(sought.trim().toLowerCase()))
      .sort(([a], [b]) => a.localeCompare(b)),
  }));
  return (
    <main className={styles.course} aria-busy="false">
      <title>Glossary · Latchwork</title>
      <header className={styles.courseHead}>
        <div className={ui.stack}>
          <h1>Glossary</h1>
          <p>
            The words with a dotted line under them, in the labs and the{' '}
            <a className={ui.link} href="#/lessons">
              lessons
            </a>
            .
          </p>
        </div>
        <input
          type="search"
          aria-label="Find a term"
          placeholder="Find a term"
          value={sought}
          onChange={({ target }) => setSought(target.value)}
        />
      </header>
      {subjects.every(({ terms }) => terms.length === 0) && (
        <p role="status">No term or definition has “{sought}” in it.</p>
      )}
      {subjects.map(
        ({ title, terms }, i) =>
          terms.length > 0 && (
            <section key={title} className={styles.chapter} style={hue(i + 1)} aria-label={title}>
              <header>
                <h2>{title}</h2>
              </header>
              <dl>
                {terms.map(([term, definition]) => {
                  const taught = TAUGHT_IN.get(term);
                  return (
                    <div key={term}>
                      <dt>{term}</dt>
                      <dd>
                        {definition}{' '}
                        {taught && (
                          <a className={classes(ui.link, ui.note)} href={`#/lessons/${taught.id}`}>
                            {taught.lesson.title}
                          </a>
                        )}
                      </dd>
                    </div>
                  );
                })}
              </dl>
            </section>
          ),
      )}
    </main>
  );
}

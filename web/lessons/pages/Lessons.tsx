/** Everything under `#/lessons`. */

import { type ReactElement, useEffect, useState } from 'react';
import ui from '../../components/styles/ui.module.css';
import { messageOf } from '../../components/wording';
import { unpack } from '../../player/stored/link';
import { type CourseLesson, lessonNamed } from '../course';
import { readLesson } from '../lesson-format';
import { forgetProgress, idOfReceived, receiveLesson } from '../progress';
import { CoursePage } from './CoursePage';
import { GlossaryPage } from './GlossaryPage';
import { LessonPage } from './LessonPage';

interface LessonsProps {
  readonly name: string;
  readonly packed: string | null;
  readonly isEmbedded: boolean;
  /** The teacher is trying their own draft. */
  readonly isPreview: boolean;
}

function Missing({ title, text }: { readonly title: string; readonly text?: string }): ReactElement {
  return (
    <main className={ui.notice} aria-busy="false">
      <title>Lessons · Latchwork</title>
      <h1>{title}</h1>
      {text && (
        <p className={ui.problem} role="alert">
          {text}
        </p>
      )}
      <a className={ui.link} href="#/lessons">
        Go to the lessons
      </a>
    </main>
  );
}

function LinkedLesson({ packed, isPreview, isEmbedded }: LessonsProps & { readonly packed: string }): ReactElement {
  const [read, setRead] = useState<CourseLesson | string | null>(null);
  useEffect(() => {
    async function receive(): Promise<CourseLesson> {
      const text = await unpack(packed);
      const lesson = readLesson(text);
      const id = isPreview ? 'own-draft' : idOfReceived(text);
      if (isPreview) forgetProgress(id);
      else receiveLesson(id, lesson.title, packed);
      return { id, lesson };
    }
    receive().then(setRead, (error: unknown) => setRead(messageOf(error)));
  }, [packed, isPreview]);
  if (read === null) return <main className={ui.notice} aria-busy="true" />;
  if (typeof read === 'string')
    return <Missing title="This lesson cannot be opened" text={`${read[0].toUpperCase()}${read.slice(1)}.`} />;
  return <LessonPage {...read} isEmbedded={isEmbedded} isPreview={isPreview} />;
}

export default function Lessons(props: LessonsProps): ReactElement {
  const { name, packed, isEmbedded } = props;
  if (packed !== null) return <LinkedLesson key={packed} {...props} packed={packed} />;
  if (name === '') return <CoursePage />;
  if (name === 'glossary') return <GlossaryPage />;
  const found = lessonNamed(name);
  return found ? (
    <LessonPage key={name} {...found} isEmbedded={isEmbedded} isPreview={false} />
  ) : (
    <Missing title="There is no lesson at this address" />
  );
}

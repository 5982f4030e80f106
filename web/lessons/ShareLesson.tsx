import { type ReactElement, useEffect, useState } from 'react';
import { download, fileNameOf } from '../components/download';
import ui from '../components/styles/ui.module.css';
import { Button } from '../components/widgets/Button';
import { Dialog } from '../components/widgets/Dialog';
import { ShareFields } from '../components/widgets/ShareFields';
import { counted } from '../components/wording';
import { embedHash, lessonHash, pack, urlOf } from '../player/stored/link';
import { editLesson } from './editor/draft';
import { type Lesson, writeLesson } from './lesson-format';

interface ShareLessonProps {
  readonly lesson: Lesson;
  /** Of a lesson of the course, which needs no more in its link. */
  readonly name?: string;
  readonly isDraft?: boolean;
  readonly onClose: () => void;
}

export function ShareLesson({ lesson, name, isDraft, onClose }: ShareLessonProps): ReactElement | null {
  const [hash, setHash] = useState<string | null>(null);
  useEffect(() => {
    if (name) setHash(`#/lessons/${name}`);
    else void pack(writeLesson(lesson)).then((packed) => setHash(lessonHash(packed)));
  }, [lesson, name]);
  if (!hash) return null;
  return (
    <Dialog title="Share this lesson" onClose={onClose}>
      <p>
        {name
          ? `The link holds the name of “${lesson.title}”, and none of your answers.`
          : `The link holds all of “${lesson.title}”: its ${counted(lesson.steps.length, 'step')}, with their scenes, SQL, text and answers. Nothing is uploaded.`}{' '}
        {isDraft && 'Opened files and passwords are left out of its scenes.'}
      </p>
      <ShareFields title={lesson.title} link={urlOf(hash)} embedded={urlOf(embedHash(hash))} />
      <div className={ui.row}>
        <Button
          onClick={() =>
            download(`${fileNameOf(lesson.title)}.lesson.json`, 'application/json', writeLesson(lesson, 2))
          }
        >
          Save as a file
        </Button>
        {!isDraft && <Button onClick={() => editLesson(lesson) && onClose()}>Edit a copy</Button>}
      </div>
    </Dialog>
  );
}

/** The course. A lesson is a file `course/<chapter>/<number>-<id>.json`, and adding one touches no other. */
import { type Lesson, readLesson } from './lesson-format';

export interface CourseLesson {
  readonly id: string;
  readonly lesson: Lesson;
}

const FILES = import.meta.glob<string>('./course/*/*.json', { query: '?raw', import: 'default', eager: true });

function lessonsIn(folder: string): CourseLesson[] {
  return Object.keys(FILES)
    .filter((path) => path.startsWith(`./course/${folder}/`))
    .sort()
    .map((path) => ({ id: path.replace(/^.*\/\d+-|\.json$/g, ''), lesson: readLesson(FILES[path]) }));
}

export const CHAPTERS = [
  { folder: 'pages', title: 'Pages', about: 'How rows lie in a page, and how pages grow into a tree.' },
  { folder: 'latches', title: 'Latches', about: 'How threads take turns, and the ways in which that goes wrong.' },
  { folder: 'rwlocks', title: 'RW locks', about: 'Many readers or one writer: who goes first, and who pays.' },
  { folder: 'events', title: 'Events', about: 'Scheduled jobs, on a clock that jumps twice a year.' },
  {
    folder: 'privileges',
    title: 'Privileges and servers',
    about: 'Why a statement is denied, and why a cache disagrees.',
  },
  { folder: 'live', title: 'Live server', about: 'All of it at once, on real threads.' },
].map((chapter) => ({ ...chapter, lessons: lessonsIn(chapter.folder) }));

export const COURSE: readonly CourseLesson[] = CHAPTERS.flatMap(({ lessons }) => lessons);
export const [TOUR] = lessonsIn('tour');

export const lessonNamed = (name: string): CourseLesson | undefined => [TOUR, ...COURSE].find(({ id }) => id === name);

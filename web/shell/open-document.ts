/** Opens a file that Latchwork saved: a scene, a lesson or a learner's progress. */
import { counted } from '../components/wording';
import { labOf } from '../labs/registry';
import { readLesson } from '../lessons/lesson-format';
import { importProgress } from '../lessons/progress';
import { useFileDrop } from '../player/offered-file';
import { formatOf } from '../player/stored/documents';
import { DOCUMENT_BYTES_MAX, lessonHash, pack, sceneHash } from '../player/stored/link';
import { readScene } from '../player/stored/scene-format';

export async function openDocument(file: File): Promise<void> {
  if (file.size > DOCUMENT_BYTES_MAX) throw new Error(`it has more than ${DOCUMENT_BYTES_MAX / 2 ** 20} MiB`);
  const text = await file.text();
  const format = formatOf(text);
  if (format === 'scene') window.location.hash = sceneHash(labOf(readScene(text)), await pack(text));
  else if (format === 'progress') {
    useFileDrop.setState({ news: `Added to your progress: ${counted(importProgress(text), 'finished lesson')}.` });
    window.location.hash = '#/lessons';
  } else {
    readLesson(text);
    window.location.hash = lessonHash(await pack(text));
  }
}

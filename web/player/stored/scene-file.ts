import * as v from 'valibot';
import { bodyOf, checked, writeDocument } from './documents';
import { SCENE, type Scene } from './scene-format';

export const writeScene = (scene: Scene, indent?: number): string => writeDocument('scene', { scene }, indent);

export const readScene = (text: string): Scene =>
  checked(v.strictObject({ scene: SCENE }), bodyOf(text, 'scene')).scene;

import { deflateSync, inflateSync } from 'node:zlib';

const packed = (document) => deflateSync(JSON.stringify(document)).toString('base64url');

export const contentOf = (link) => inflateSync(Buffer.from(link.split('scene=')[1], 'base64url')).toString();
export const linkTo = (lab, document) => `/#/${lab}?scene=${packed(document)}`;
export const sceneLink = (lab, scene) => linkTo(lab, { format: 'latchwork-scene', version: 1, scene });
export const lessonLink = (lesson) =>
  `/#/lessons?lesson=${packed({ format: 'latchwork-lesson', version: 1, ...lesson })}`;

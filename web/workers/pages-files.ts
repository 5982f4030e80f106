/** The part of the Pages worker that only a file needs. */
export { FileDesk } from '../../engine/index';
export { sourceOf } from './file-source';

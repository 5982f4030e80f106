/** The part of the Pages worker that only the rarer statements need. */
export { runRarer } from '../../engine/index';

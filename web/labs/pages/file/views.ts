/** What only an open file needs, loaded with the first one. */
import './file.css';

export { FileCard } from '../controls/FileCard';
export { FileMap } from './FileMap';
export { PageRows } from './PageRows';

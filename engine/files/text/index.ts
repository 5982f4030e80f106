// Text as people really save it. Nothing here needs Node, or more of the engine than the script splitter's block rules.
export { condenseDump } from './condense';
export { decodeText, TEXT_BYTES_MAX, UnreadableText } from './decode';
export { RECOGNISED_BYTES, recogniseFile } from './recognise';

/** The tablespace that comes with the app. */
import type { SceneOf } from '../../player/stored/scene-format';

export type SampleSetup = Extract<SceneOf<'pages'>['setup'], { kind: 'sample' }>;

export const SAMPLE: SampleSetup = {
  kind: 'sample',
  definition:
    'CREATE TABLE t (code VARCHAR(190) NOT NULL, n INT NOT NULL, PRIMARY KEY (code), KEY by_n (n)) CHARSET=latin1 ROW_FORMAT=COMPACT;',
};

/** So that Play has something to show: a search of the index `by_n`. */
export const SAMPLE_SEARCH = { kind: 'find-in-file', indexId: '17', key: '444' } as const;

const PAGE_BYTES = 4096;
const GZIP_FIRST_BYTE = 0x1f;

export async function fetchSample({ damage }: SampleSetup): Promise<File> {
  const response = await fetch('sample.ibd.gz').catch(() => null);
  if (!response?.ok) throw new Error('the sample file could not be fetched from the server');
  const fetched = await response.blob();
  if (!damage) return new File([fetched], 'sample.ibd');
  // Some hosts unzip it on the way.
  const isZipped = new Uint8Array(await fetched.slice(0, 1).arrayBuffer())[0] === GZIP_FIRST_BYTE;
  const stream = isZipped ? fetched.stream().pipeThrough(new DecompressionStream('gzip')) : fetched.stream();
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  bytes[damage.page * PAGE_BYTES + damage.offset] = damage.value;
  return new File([bytes], 'damaged.ibd');
}

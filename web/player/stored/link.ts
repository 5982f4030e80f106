/**
 * The addresses at which scenes and lessons are shared. All of it is after the #, so no server ever sees it. A document
 * in a link is zlib, whose checksum shows a link that was cut short, and then base64url.
 */

export const DOCUMENT_BYTES_MAX = 16 * 2 ** 20;

export async function pack(text: string): Promise<string> {
  const zipped = new Blob([text]).stream().pipeThrough(new CompressionStream('deflate'));
  const bytes = new Uint8Array(await new Response(zipped).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

export async function unpack(packed: string): Promise<string> {
  const parts: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  try {
    // Mail programs wrap a long link, and take a full stop or a bracket after it for a part of it.
    const base64 = packed
      .replace(/\s|[.,;)>\]]+$/g, '')
      .replaceAll('-', '+')
      .replaceAll('_', '/');
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate')).getReader();
    for (let next = await reader.read(); !next.done && size <= DOCUMENT_BYTES_MAX; next = await reader.read()) {
      parts.push(next.value);
      size += next.value.length;
    }
  } catch {
    throw new Error('it is cut short or damaged. Copy the whole link again, or ask for it as a file');
  }
  if (size > DOCUMENT_BYTES_MAX) throw new Error(`it holds more than ${DOCUMENT_BYTES_MAX / 2 ** 20} MiB`);
  return new Blob(parts).text();
}

export const sceneHash = (lab: string, packed: string): string => `#/${lab}?scene=${packed}`;
export const presetHash = (lab: string, id: string): string => `#/${lab}/${id}`;
export const lessonHash = (packed: string): string => `#/lessons?lesson=${packed}`;
export const embedHash = (hash: string): string => `${hash}${hash.includes('?') ? '&' : '?'}embed`;
export const urlOf = (hash: string): string => `${window.location.origin}${window.location.pathname}${hash}`;

/** In the tab's own storage. */
export const savedSceneName = (lab: string): string => `latchwork.scene.${lab}`;

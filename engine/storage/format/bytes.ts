/** Big-endian numbers, as InnoDB stores them. */

/** InnoDB: `mach_read_from_2`. */
export function read16(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 8) | bytes[at + 1];
}

/** InnoDB: `mach_write_to_2`. */
export function write16(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value >>> 8;
  bytes[at + 1] = value;
}

export function read32(bytes: Uint8Array, at: number): number {
  return ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) >>> 0;
}

export function write32(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value >>> 24;
  bytes[at + 1] = value >>> 16;
  bytes[at + 2] = value >>> 8;
  bytes[at + 3] = value;
}

export function read64(bytes: Uint8Array, at: number): bigint {
  return (BigInt(read32(bytes, at)) << 32n) | BigInt(read32(bytes, at + 4));
}

export function write64(bytes: Uint8Array, at: number, value: bigint): void {
  write32(bytes, at, Number(value >> 32n));
  write32(bytes, at + 4, Number(value & 0xffffffffn));
}

/** V8 keeps an array up to this size inside its object. A larger one, or a view of a small one, costs ten times as much. */
const INLINE_BYTES_MAX = 64;
/** A loop has copied about so many bytes by the time that `set` begins. */
const LOOP_BYTES_MAX = 10;
const SLAB_BYTES = 16_384;

let slab = new Uint8Array(0);
let slabUsed = 0;

/** Zeros for something short-lived. Larger runs are cut from a slab, which lives for as long as any of them does. */
export function briefBytes(size: number): Uint8Array {
  if (size <= INLINE_BYTES_MAX || size > SLAB_BYTES) return new Uint8Array(size);
  if (slabUsed + size > slab.length) {
    slab = new Uint8Array(SLAB_BYTES);
    slabUsed = 0;
  }
  slabUsed += size;
  return slab.subarray(slabUsed - size, slabUsed);
}

/** Copies a run of bytes to a place that does not overlap it, in whichever way is quickest. */
export function copyBytes(source: Uint8Array, start: number, end: number, target: Uint8Array, at: number): void {
  const count = end - start;
  if (count > LOOP_BYTES_MAX && count === source.length) target.set(source, at);
  else if (count > INLINE_BYTES_MAX) target.set(source.subarray(start, end), at);
  else for (let i = 0; i < count; i++) target[at + i] = source[start + i];
}

export function viewOf({ buffer, byteOffset, length }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, length);
}

/** The same as `copyBytes`, four at a time, for buffers that last long enough to be worth a view. */
export function copyWords(source: DataView, start: number, end: number, target: DataView, at: number): void {
  let i = start;
  for (; i + 4 <= end; i += 4, at += 4) target.setInt32(at, source.getInt32(i, true), true);
  for (; i < end; i++) target.setUint8(at++, source.getUint8(i));
}

/** Bytes as two hex digits each. */
export function toHex(bytes: Uint8Array, separator = ''): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(separator);
}

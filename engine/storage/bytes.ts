/** Big-endian numbers, as InnoDB stores them. */

export function read16(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 8) | bytes[at + 1];
}

export function write16(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value >>> 8;
  bytes[at + 1] = value;
}

export function read32(bytes: Uint8Array, at: number): number {
  return ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) >>> 0;
}

export function write32(bytes: Uint8Array, at: number, value: number): void {
  write16(bytes, at, value >>> 16);
  write16(bytes, at + 2, value);
}

export function read64(bytes: Uint8Array, at: number): bigint {
  return (BigInt(read32(bytes, at)) << 32n) | BigInt(read32(bytes, at + 4));
}

export function write64(bytes: Uint8Array, at: number, value: bigint): void {
  write32(bytes, at, Number(value >> 32n));
  write32(bytes, at + 4, Number(value & 0xffffffffn));
}

/** Bytes as two hex digits each. */
export function toHex(bytes: Uint8Array, separator = ''): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(separator);
}

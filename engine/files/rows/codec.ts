import type { FieldOrder } from '../../storage/record/shape';

/** How one column's values are stored. */
export interface Codec {
  /** 0 if variable. */
  readonly fixedBytes: number;
  readonly maxBytes: number;
  /** For strings: the widest character, by which a key's prefix is measured. */
  readonly characterBytes?: number;
  readonly order: FieldOrder;
  /** The collation, if its order is not known. */
  readonly unknownOrder?: string;
  /** As the server prints it, or null for bytes that are no value of this type. */
  decode(bytes: Uint8Array): string | null;
  /** Null for text that is no value of this type. */
  encode(text: string): Uint8Array | null;
}

export function unsignedOf(bytes: Uint8Array): bigint {
  let value = 0n;
  for (const byte of bytes) value = (value << 8n) | BigInt(byte);
  return value;
}

/** Null if the value does not fit. */
export function bytesOf(value: bigint, size: number): Uint8Array | null {
  if (value < 0n || value >> BigInt(8 * size) !== 0n) return null;
  return Uint8Array.from({ length: size }, (_, i) => Number((value >> BigInt(8 * (size - 1 - i))) & 0xffn));
}

/** Signed numbers are stored with this added, so that they sort as bytes. */
export const topBitOf = (size: number): bigint => 1n << BigInt(8 * size - 1);

export const padded = (value: number | bigint, digits: number): string => String(value).padStart(digits, '0');

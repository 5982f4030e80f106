/**
 * CRC-32C of a page, which is most of the work of verifying a file.
 *
 * A CRC is the remainder of a long division of polynomials, and dividing first by any multiple of the divisor leaves it
 * the same. One multiple of CRC-32C's has only six terms: x^209 + x^144 + x^54 + x^39 + x^14 + 1. Squaring a polynomial
 * over bits only doubles its exponents, so they may count whole words. Dividing by it takes five XORs for each word, and
 * leaves 209 words for the usual method, which takes a table look-up for each byte.
 */
import byTable from 'crc-32/crc32c';
import { PAGE_SIZES } from '../storage/format/page-layout';

const DEGREE = 209;
/** Node compiles the XOR of 64-bit words to one instruction, where some browsers allocate each result. */
const Words = ('process' in globalThis ? BigInt64Array : Int32Array) as Int32ArrayConstructor;
const WORD_BYTES = Words.BYTES_PER_ELEMENT;
const REGISTER_BYTES = 4;

const dividend = new Words(Math.max(...PAGE_SIZES) / WORD_BYTES);
const dividendBytes = new Uint8Array(dividend.buffer);
/** It follows DEGREE words that stay zero. */
const quotient = new Words(DEGREE + dividend.length);
const quotientBytes = new Uint8Array(quotient.buffer);

/** Takes from each word what the quotient's earlier words account for. Arrays are quicker to reach as arguments. */
function subtract(word: Int32Array, q: Int32Array, from: number, to: number, into: Int32Array, shift: number): void {
  for (let i = from; i < to; i++) into[i + shift] = word[i] ^ q[i + 144] ^ q[i + 54] ^ q[i + 39] ^ q[i + 14] ^ q[i];
}

export function crc32c(bytes: Uint8Array): number {
  const words = Math.floor(bytes.length / WORD_BYTES);
  const divided = words - DEGREE;
  if (divided <= 0) return byTable.buf(bytes) >>> 0;
  dividendBytes.set(bytes);
  // A CRC starts from all ones, which is the same as turning over its first bytes and starting from zero.
  for (let i = 0; i < REGISTER_BYTES; i++) dividendBytes[i] ^= 0xff;
  subtract(dividend, quotient, 0, divided, quotient, DEGREE);
  // The quotient ends here, and what is left of the last words is the remainder.
  quotientBytes.fill(0, words * WORD_BYTES, (words + DEGREE) * WORD_BYTES);
  subtract(dividend, quotient, divided, words, dividend, 0);
  return byTable.buf(dividendBytes.subarray(divided * WORD_BYTES, bytes.length), -1) >>> 0;
}

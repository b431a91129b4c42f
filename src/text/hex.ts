// Bytes as pairs of hex digits.

const DIGITS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).toUpperCase().padStart(2, '0'));

export const toHex = (bytes: Uint8Array, separator = ''): string =>
  Array.from(bytes, (byte) => DIGITS[byte]).join(separator);

/** The caller has checked that these are hex digits. An odd one at the end is left out. */
export const fromHex = (digits: string): Uint8Array =>
  Uint8Array.from({ length: digits.length >> 1 }, (_, i) => Number.parseInt(digits.slice(2 * i, 2 * i + 2), 16));

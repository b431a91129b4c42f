// Bytes in a JSON message. The page uses this too.
import { textToBytes } from '../../protocol/ascii.js';

export const toBase64 = (bytes: Uint8Array): string =>
  btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));

export const fromBase64 = (text: string): Uint8Array => textToBytes(atob(text));

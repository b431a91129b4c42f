// Text files as people save them: the one place that turns bytes into text, and back in the same form.

export interface TextFormat {
  encoding: 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';
  byteOrderMark: boolean;
  lineEnd: '\n' | '\r\n' | '\r';
}

export interface DecodedText {
  /** Without a byte order mark, and with `\n` for every line end. */
  text: string;
  format: TextFormat;
}

/** Streaming avoids a shortcut of Node 20 that decodes Windows-1252 as Latin-1. */
const decodeWindows1252 = (bytes: Uint8Array): string =>
  new TextDecoder('windows-1252').decode(bytes, { stream: true });

function detectUtf16(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark, mostly-ASCII text gives itself away by a zero in every other byte.
  const sample = bytes.subarray(0, 512);
  const zerosAt = (parity: number): number => sample.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) <= sample.length / 4 || Math.min(even, odd) > sample.length / 32) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function decode(bytes: Uint8Array): [string, TextFormat['encoding']] {
  const utf16 = detectUtf16(bytes);
  if (utf16) return [new TextDecoder(utf16, { ignoreBOM: true }).decode(bytes), utf16];
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  try {
    return [new TextDecoder('utf-8', { fatal: !marked, ignoreBOM: true }).decode(bytes), 'utf-8'];
  } catch {
    return [decodeWindows1252(bytes), 'windows-1252'];
  }
}

/** Reads UTF-8 or UTF-16, with or without a byte order mark, and anything else as Windows-1252. */
export function decodeText(bytes: Uint8Array): DecodedText {
  const [raw, encoding] = decode(bytes);
  const lineEnd = (/\r\n|\r|\n/.exec(raw)?.[0] ?? '\n') as TextFormat['lineEnd'];
  return {
    text: raw.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n'),
    format: { encoding, byteOrderMark: raw.startsWith('\ufeff'), lineEnd },
  };
}

/** The inverse of `decodeText`. Throws a RangeError, naming the line, if the encoding lacks a character. */
export function encodeText(text: string, { encoding, byteOrderMark, lineEnd }: TextFormat): Uint8Array {
  const raw = (byteOrderMark ? '\ufeff' : '') + text.replace(/\r\n?|\n/g, lineEnd);
  if (encoding === 'utf-8') return new TextEncoder().encode(raw);
  if (encoding === 'windows-1252') {
    const alphabet = decodeWindows1252(Uint8Array.from({ length: 256 }, (_, byte) => byte));
    return Uint8Array.from(raw, (character, index) => {
      const byte = alphabet.indexOf(character);
      if (byte >= 0) return byte;
      const line = raw.slice(0, index).split(lineEnd).length;
      throw new RangeError(`line ${line} has "${character}", which the file's encoding, Windows-1252, cannot hold`);
    });
  }
  const view = new DataView(new ArrayBuffer(raw.length * 2));
  for (let i = 0; i < raw.length; i++) view.setUint16(i * 2, raw.charCodeAt(i), encoding === 'utf-16le');
  return new Uint8Array(view.buffer);
}

// What holds for the workbench's files wherever they are kept: which are within reach, and how a text is written back.
import { mapLines } from '../../debugger/line-map.js';
import { decodeText, encodeText, type TextFormat } from '../../text/encoding.js';
import { EDITABLE_ENDINGS, fileKind, MAX_FILE_BYTES } from '../../text/file-kind.js';

export const isHidden = (name: string): boolean => name.startsWith('.') || name === 'node_modules';

/** Why a file with these parts in its path from the folder is out of reach. */
export function objectionTo(parts: readonly string[]): string | undefined {
  const name = parts.join('/');
  if (parts[0] === '..') return "is outside the workbench's folder";
  if (/\p{Cc}/u.test(name)) return 'has a control character in its name';
  if (parts.some(isHidden)) return 'is hidden, or in a hidden folder';
  return fileKind(name) ? undefined : `is not a TMCL, rig or test file (${EDITABLE_ENDINGS})`;
}

/** Throws a RangeError. */
export function withinFileLimit(bytes: Uint8Array): Uint8Array {
  if (bytes.length > MAX_FILE_BYTES) throw new RangeError(`it is above the limit of ${MAX_FILE_BYTES >> 20} MiB`);
  return bytes;
}

/**
 * In the encoding of the file that is stored, if there is one. Where that has line ends of several kinds, each line
 * that is still there keeps its own.
 */
export function encodeLike(stored: Uint8Array | undefined, text: string): Uint8Array {
  if (!stored) return new TextEncoder().encode(text);
  const { text: before, format } = decodeText(stored);
  const uniform = encodeText(text, format);
  const ends = (new TextDecoder(format.encoding).decode(stored).match(/\r\n?|\n/g) ?? []) as TextFormat['lineEnd'][];
  if (ends.every((end) => end === format.lineEnd)) return uniform;
  const lineBefore = mapLines(text, before);
  const bytes = text.split(/(?<=\n)/).flatMap((line, index) => {
    const lineEnd = ends[(lineBefore(index + 1) ?? 0) - 1] ?? format.lineEnd;
    return [...encodeText(line, { ...format, byteOrderMark: format.byteOrderMark && index === 0, lineEnd })];
  });
  return Uint8Array.from(bytes);
}

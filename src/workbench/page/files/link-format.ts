// What a link carries after its `#`, which a browser sends to no server. Links outlive releases: keep reading this form.
import { deflateSync, inflateSync } from 'fflate';
import { isEditable, MAX_FILE_BYTES } from '../../../text/file-kind.js';
import { fromBase64, toBase64 } from '../../core/base64.js';
import { objectionTo } from '../../core/file-rules.js';

export const LINK_MARK = '#files=';
const MAX_FILES = 100;

/** Texts by their names, the program first. */
export type LinkedFiles = Record<string, string>;

export function encodeLink(files: LinkedFiles): string {
  const packed = toBase64(deflateSync(new TextEncoder().encode(JSON.stringify(files)), { level: 9 }));
  return LINK_MARK + packed.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

const isSafeName = (name: string): boolean =>
  isEditable(name) && !/^\/|[\\:]/.test(name) && !objectionTo(name.split('/'));

export function decodeLink(link: string): LinkedFiles {
  const [, packed] = link.split(LINK_MARK);
  if (packed === undefined) throw new Error('This is not a link from the workbench.');
  try {
    const bytes = fromBase64(packed.replaceAll('-', '+').replaceAll('_', '/'));
    // What does not fit is cut off, and then is no JSON.
    const text = new TextDecoder().decode(inflateSync(bytes, { out: new Uint8Array(MAX_FILE_BYTES) }));
    const entries = Object.entries(JSON.parse(text));
    const areFiles = entries.every(([name, content]) => isSafeName(name) && typeof content === 'string');
    if (areFiles && entries.length > 0 && entries.length <= MAX_FILES)
      return Object.fromEntries(entries) as LinkedFiles;
  } catch {
    // Every fault has the same answer.
  }
  throw new Error('The link is damaged, or was cut short. Ask for it again. Nothing was added.');
}

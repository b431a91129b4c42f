// JSON.parse keeps only the last of two equal keys, and so loses the first without a word.
import { clip, printable } from '../../text/diagnostic.js';
import { InputError } from '../../text/input-error.js';

/** A brace, or a string with the colon that makes it a key. */
const TOKEN = /[{}]|("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?/g;

export const lineAt = (text: string, position: number): number => text.slice(0, position).split('\n').length;

/** The text must be valid JSON. Throws an InputError that names the key and its lines. */
export function refuseRepeatedKeys(text: string): void {
  const objects: Map<string, number>[] = [];
  for (const { 0: token, 1: quoted = '', 2: colon, index } of text.matchAll(TOKEN)) {
    if (token === '{') objects.push(new Map());
    else if (token === '}') objects.pop();
    if (!colon) continue;
    const key: string = JSON.parse(quoted);
    const first = objects.at(-1)?.get(key);
    if (first !== undefined) {
      const lines = [...new Set([lineAt(text, first), lineAt(text, index)])];
      const where = `${lines.length > 1 ? 'lines' : 'line'} ${lines.join(' and ')}`;
      throw new InputError(printable(`the key "${clip(key)}" is given twice, in ${where}`));
    }
    objects.at(-1)?.set(key, index);
  }
}

// What was typed in the console, kept from one start to the next.
import { homedir } from 'node:os';
import { join } from 'node:path';
import { makeFolderOf, readText } from '../../node/files.js';
import { writeFile } from '../../node/write-file.js';

export const HISTORY_LINES = 500;

function historyPath(): string {
  return join(process.env.XDG_STATE_HOME || join(homedir(), '.local', 'state'), 'tmcl', 'console-history');
}

/** The newest first. A history is a convenience, so one that cannot be read or written is no error. */
export function readHistory(): string[] {
  try {
    return readText(historyPath()).split('\n').filter(Boolean).reverse().slice(0, HISTORY_LINES);
  } catch {
    return [];
  }
}

export function writeHistory(lines: readonly string[]): void {
  try {
    makeFolderOf(historyPath());
    writeFile(historyPath(), `${lines.toReversed().join('\n')}\n`);
  } catch {
    // As above.
  }
}

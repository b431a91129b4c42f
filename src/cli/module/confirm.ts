// Asking before something that is hard to undo.
import { createInterface } from 'node:readline/promises';
import { InputError } from '../../text/input-error.js';
import { Failure } from '../exit.js';
import { tell } from '../output.js';

export const canAsk = (): boolean => process.stdin.isTTY && process.stderr.isTTY;

export const isYes = (answer: string): boolean => /^\s*y(es)?\s*$/i.test(answer);

/** Ctrl-C and Ctrl-D are a no. */
export async function ask(question: string): Promise<boolean> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  try {
    const closed = new Promise<undefined>((resolve) => terminal.once('close', resolve));
    const answer = await Promise.race([terminal.question(`${question} [y/N] `).catch(() => undefined), closed]);
    if (answer === undefined) tell('');
    return isYes(answer ?? '');
  } finally {
    terminal.close();
  }
}

/** Throws unless the person agrees to all of these, such as "SGP 66, 0, 3 changes the address". */
export async function confirm(risks: readonly string[], yes: boolean | undefined): Promise<void> {
  if (risks.length === 0 || yes) return;
  const list = risks.join('.\n');
  if (!canAsk()) throw new InputError(`${list}. Nothing was changed; add --yes to go ahead`);
  if (!(await ask(`${list}.\nGo ahead?`))) throw new Failure('nothing was changed');
}

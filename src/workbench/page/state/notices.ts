// What the page tells the person in passing, and what it asks them.
import { Cell } from './cell.js';

const NOTICE_MS = 2500;

interface Notice {
  text: string;
  /** Only what is done goes away by itself. */
  kind: 'pending' | 'done' | 'failure';
}

interface Question {
  title: string;
  text: string;
  /** Shown as a list, in the code font. */
  details?: readonly string[];
  /** Asks for a line of text too. */
  field?: { label: string; initial: string };
  /** The buttons beside Cancel. */
  choices: readonly string[];
}

interface Response {
  choice: string;
  text: string;
}

export const notice = new Cell<Notice | undefined>(undefined);
export const question = new Cell<(Question & { respond(response?: Response): void }) | undefined>(undefined);

export function announce(text: string): void {
  const shown: Notice = { text, kind: 'done' };
  notice.value = shown;
  setTimeout(() => {
    if (notice.value === shown) notice.value = undefined;
  }, NOTICE_MS);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function complain(error: unknown): void {
  notice.value = { text: messageOf(error), kind: 'failure' };
}

/** Resolves to undefined if the person cancels. */
export function ask(asked: Question): Promise<Response | undefined> {
  question.value?.respond();
  return new Promise((resolve) => {
    question.value = {
      ...asked,
      respond(response) {
        question.value = undefined;
        resolve(response);
      },
    };
  });
}

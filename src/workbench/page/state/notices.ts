// What the page tells the person in passing, and what it asks them.
import type { FunctionComponent } from 'preact';
import { Cell } from './cell.js';
import { Refusal } from './connection.js';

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
  /** Fields with a `name`, whose values come with the response. */
  Fields?: FunctionComponent;
  /** Carries the response out. If it throws, the question stays open with the cause, and nothing typed is lost. */
  act?(response: Response): unknown;
  /** The buttons beside Cancel. With none, it only tells something. */
  choices: readonly string[];
}

interface Response {
  choice: string;
  values: Record<string, string | undefined>;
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
  if (error instanceof Refusal && error.wasStopped) return;
  notice.value = { text: messageOf(error), kind: 'failure' };
}

/** Resolves to undefined if the person cancels. */
export function ask(asked: Question): Promise<Response | undefined> {
  question.value?.respond();
  return new Promise((resolve) => {
    const shown: typeof question.value = {
      ...asked,
      respond(response) {
        if (question.value === shown) question.value = undefined;
        resolve(response);
      },
    };
    question.value = shown;
  });
}

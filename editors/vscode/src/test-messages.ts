// What the extension and the thread that runs tests say to each other.
import type { TimedResult } from '../../../src/testing/junit.js';
import type { Diagnostic } from '../../../src/text/diagnostic.js';

export interface FileJob {
  path: string;
  /** The ids of the tests to run. Without it, all. With an empty list, the file is only read. */
  only?: string[] | undefined;
  except?: string[];
}

export type TestMessage = { path: string } & (
  | { kind: 'listed'; tests: { id: string; name: string; line: number }[] }
  /** The file is gone, or belongs to another tool. */
  | { kind: 'absent' }
  | { kind: 'broken'; errors: Pick<Diagnostic, 'message' | 'file' | 'line'>[] }
  | { kind: 'started'; id: string }
  | ({ kind: 'ended'; id: string } & TimedResult)
);

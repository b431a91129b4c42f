import { type Diagnostic, formatDiagnostic } from './diagnostic.js';

/** A wrong call, or a file that cannot be read or is invalid. The message names the place and the cause. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
  /** The findings behind the message, where the input was a file with lines. */
  readonly diagnostics: readonly Diagnostic[];

  constructor(problem: string | readonly Diagnostic[], options?: ErrorOptions) {
    super(typeof problem === 'string' ? problem : problem.map(formatDiagnostic).join('\n'), options);
    this.diagnostics = typeof problem === 'string' ? [] : problem;
  }
}

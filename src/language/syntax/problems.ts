// Collects what is wrong with a source, from every pass, and gives it back in the order of the text.
import { clip, type Diagnostic, type SourceLocation } from '../../text/diagnostic.js';
import { nearest } from '../../text/nearest.js';
import { MAX_SHOWN } from '../limits.js';
import type { Span } from './tokens.js';

export interface SourceLine {
  readonly file: string;
  readonly line: number;
  readonly text: string;
  /** Its place among the lines of all files, as they were first read. */
  readonly order: number;
}

/** A function where the text is costly to find, since most of a flood of errors is never shown. */
type Help = string | (() => string | undefined) | undefined;

/** Thrown to give up on a line or an operand. It is no Error, because a stack trace would only cost time. */
export class Mistake {
  constructor(
    readonly span: Span,
    readonly code: string,
    readonly message: string,
    readonly help?: Help,
  ) {}
}

export type Warn = (mistake: Mistake) => void;

export function locate({ file, line, text }: SourceLine, { start, end }: Span): SourceLocation {
  return { file, line, column: start + 1, length: end - start, source: text };
}

export function quote(text: string): string {
  return `"${clip(text)}"`;
}

export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  // No slip of the finger is this long, and comparing long words takes quadratic time.
  const match = word.length > 100 ? undefined : nearest(word, candidates);
  return match && `did you mean ${match}?`;
}

const CIRCLE_SHOWN = 12;

/** `A -> B -> A`, with the middle of a long circle left out. */
export function formatCircle(names: readonly string[]): string {
  const left = names.length - CIRCLE_SHOWN;
  const shown = left > 1 ? names.toSpliced(CIRCLE_SHOWN / 2, left, `(${left} more)`) : names;
  return shown.map((name) => clip(name, 200)).join(' -> ');
}

interface Problem {
  line: SourceLine;
  severity: 'error' | 'warning';
  mistake: Mistake;
}

export class Problems {
  /** By place and code, so that a file that is included twice is reported once. */
  private readonly found = new Map<string, Problem>();
  failed = false;

  add(line: SourceLine, mistake: Mistake, severity: Problem['severity'] = 'error'): void {
    this.found.set(`${line.order} ${mistake.span.start} ${mistake.code}`, { line, severity, mistake });
    if (severity === 'error') this.failed = true;
  }

  /** Runs `work`, and records the mistake if it throws one. */
  attempt<Result>(line: SourceLine, work: (warn: Warn) => Result): Result | undefined {
    try {
      return work((mistake) => this.add(line, mistake, 'warning'));
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      this.add(line, error);
      return undefined;
    }
  }

  /** `isIgnored` may drop a warning. */
  diagnostics(isIgnored?: (code: string, line: SourceLine) => boolean): Diagnostic[] {
    const counts = { error: 0, warning: 0 };
    const shown = [...this.found.values()]
      .filter(({ line, severity, mistake }) => severity === 'error' || !isIgnored?.(mistake.code, line))
      .sort((a, b) => a.line.order - b.line.order || a.mistake.span.start - b.mistake.span.start)
      .filter(({ severity }) => ++counts[severity] <= MAX_SHOWN)
      .map(({ line, severity, mistake: { span, code, message, help } }): Diagnostic => {
        const advice = typeof help === 'function' ? help() : help;
        return { code, severity, message, ...locate(line, span), ...(advice && { help: advice }) };
      });
    for (const [severity, count] of Object.entries(counts)) {
      const more = count - MAX_SHOWN;
      const message = `${more} more ${severity}${more > 1 ? 's are' : ' is'} not shown (${count} in all)`;
      if (more > 0) shown.push({ code: 'not-shown', severity: 'note', message });
    }
    return shown;
  }
}

// Parses expressions into postfix order, so that evaluating one needs no recursion however long it is.
import { MAX_NESTING } from '../limits.js';
import { FUNCTIONS } from './functions.js';
import { didYouMean, Mistake, quote, type Warn } from './problems.js';
import { nameKey, numberValue, type Span, type Token } from './tokens.js';
import { badNumber, unexpected } from './unexpected.js';

export type Step =
  | { readonly kind: 'number'; readonly token: Token; readonly value: number }
  | { readonly kind: 'name' | 'call'; readonly token: Token; readonly key: string }
  | { readonly kind: 'operator' | 'negate'; readonly token: Token };

export interface Expression extends Span {
  readonly steps: readonly Step[];
}

/** The name, if the expression is nothing else. */
export function bareName({ steps }: Expression): Token | undefined {
  return steps.length === 1 && steps[0]?.kind === 'name' ? steps[0].token : undefined;
}

/** Reads expressions from the tokens of one line, from `position` on. */
export class ExpressionParser {
  private steps: Step[] = [];
  private warned = false;

  constructor(
    private readonly tokens: readonly Token[],
    private position: number,
    private readonly warn: Warn,
  ) {}

  /** The first token that has not been read. */
  get next(): Token | undefined {
    return this.tokens[this.position];
  }

  /** Reads the next token if it is one of these symbols. */
  take(symbols: string): Token | undefined {
    const token = this.next;
    if (token?.kind !== 'symbol' || !symbols.includes(token.text)) return undefined;
    this.position++;
    return token;
  }

  expression(): Expression {
    const start = this.next?.start ?? 0;
    this.steps = [];
    this.sum(0);
    // A pushed array has room for 17 items, and a copy only for its own. That halves what a program keeps in memory.
    return { start, end: this.previous.end, steps: this.steps.slice() };
  }

  private get previous(): Token {
    return this.tokens[this.position - 1] as Token;
  }

  private sum(depth: number): void {
    this.product(depth);
    for (let token = this.take('+-'); token; token = this.take('+-')) {
      this.product(depth);
      this.steps.push({ kind: 'operator', token });
    }
  }

  private product(depth: number): void {
    this.signed(depth, false);
    for (let token = this.take('*/'); token; token = this.take('*/')) {
      this.signed(depth, false);
      this.steps.push({ kind: 'operator', token });
    }
  }

  /** Gives true if what it read is a power. */
  private signed(depth: number, isExponent: boolean): boolean {
    if (depth > MAX_NESTING) {
      throw new Mistake(this.previous, 'limit', `the expression is nested deeper than the limit of ${MAX_NESTING}`);
    }
    const sign = this.take('+-');
    if (!sign) {
      this.primary(depth);
      return !isExponent && this.exponents(depth);
    }
    const isPower = this.signed(depth + 1, isExponent);
    if (sign.text === '-') this.steps.push({ kind: 'negate', token: sign });
    if (sign.text === '-' && isPower) this.ambiguous(sign, '-a^b', '-(a^b)', '(-a)^b');
    return isPower;
  }

  /** Assumed: powers group from the left, as in BASIC. */
  private exponents(depth: number): boolean {
    let count = 0;
    for (let token = this.take('^'); token; token = this.take('^')) {
      if (++count > 1) this.ambiguous(token, 'a^b^c', '(a^b)^c', 'a^(b^c)');
      this.signed(depth, true);
      this.steps.push({ kind: 'operator', token });
    }
    return count > 0;
  }

  private ambiguous(token: Token, form: string, ours: string, other: string): void {
    const message = `${form} is read as ${ours}, but the vendor's assembler may read it as ${other}`;
    if (!this.warned) this.warn(new Mistake(token, 'ambiguous-power', message, 'add parentheses'));
    this.warned = true;
  }

  private primary(depth: number): void {
    const token = this.next;
    if (!token || token.text === ',' || token.text === ')') {
      throw new Mistake(this.previous, 'missing-value', `a value is missing after ${quote(this.previous.text)}`);
    }
    this.position++;
    if (token.kind === 'number') {
      const value = numberValue(token.text);
      if (value === undefined) throw badNumber(token);
      this.steps.push({ kind: 'number', token, value });
    } else if (token.kind === 'name') this.nameOrCall(token, depth);
    else if (token.text === '(') this.parenthesis(token, depth);
    else throw unexpected(token);
  }

  private nameOrCall(token: Token, depth: number): void {
    const key = nameKey(token.text);
    const opening = this.take('(');
    if (opening && !FUNCTIONS.has(key)) {
      const help = (): string => didYouMean(key, FUNCTIONS.keys()) ?? 'is a comma or an operator missing after it?';
      throw new Mistake(token, 'unknown-function', `unknown function ${quote(token.text)}`, help);
    }
    if (opening) this.parenthesis(opening, depth);
    this.steps.push({ kind: opening ? 'call' : 'name', token, key });
  }

  private parenthesis(opening: Token, depth: number): void {
    this.sum(depth + 1);
    if (this.take(')')) return;
    if (this.next && this.next.text !== ',') throw unexpected(this.next);
    throw new Mistake(opening, 'syntax', 'this ( is not closed', this.next && 'a function takes one argument');
  }
}

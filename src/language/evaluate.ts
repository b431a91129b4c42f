// Works out an expression in floating point, and rounds it once, when it becomes an operand.
import { INT32, UINT32 } from '../profile/parameter.js';
import type { Expression } from './syntax/expression.js';
import { FUNCTIONS, roundHalfAway } from './syntax/functions.js';
import { Mistake, type Warn } from './syntax/problems.js';
import type { Span, Token } from './syntax/tokens.js';

/** Gives a name's value, or undefined if its definition has an error that is already reported. Throws if it is unknown. */
export type LookUp = (key: string, token: Token) => number | undefined;

export function round(value: number, span: Span, warn: Warn): number {
  const rounded = roundHalfAway(value);
  if (Math.abs(value % 1) === 0.5) {
    const message = `${value} is rounded to ${rounded}, but the vendor's assembler may round a half the other way`;
    warn(new Mistake(span, 'half-rounded', message, 'drop the fraction with INT( ), or write a whole number'));
  }
  return rounded;
}

/** The value field takes signed and unsigned numbers, and holds both as signed 32 bits. */
export const VALUE_RANGE = [INT32[0], UINT32[1]] as const;

/** What the value field of an instruction holds for this result; undefined if it does not fit. */
export function asOperand(exact: number): number | undefined {
  const value = roundHalfAway(exact);
  return value >= VALUE_RANGE[0] && value <= VALUE_RANGE[1] ? value | 0 : undefined;
}

function operate(operator: Token, left: number, right: number): number {
  if (operator.text === '+') return left + right;
  if (operator.text === '-') return left - right;
  if (operator.text === '*') return left * right;
  if (operator.text === '^') return left ** right;
  if (right === 0) throw new Mistake(operator, 'bad-arithmetic', 'division by zero');
  return left / right;
}

/** Undefined if a name in it has no value. */
export function evaluate(expression: Expression, lookUp: LookUp, warn: Warn): number | undefined {
  const stack: number[] = [];
  const pop = (): number => stack.pop() as number;
  for (const step of expression.steps) {
    let value: number | undefined;
    let what = 'this number';
    if (step.kind === 'number') value = step.value;
    else if (step.kind === 'name') value = lookUp(step.key, step.token);
    else if (step.kind === 'negate') value = -pop();
    else if (step.kind === 'call') {
      const argument = pop();
      value = step.key === 'ROUND' ? round(argument, expression, warn) : FUNCTIONS.get(step.key)?.apply(argument);
      what = `${step.key}(${argument})`;
    } else {
      const right = pop();
      value = operate(step.token, pop(), right);
      what = `the result of ${step.token.text}`;
    }
    if (value === undefined) return undefined;
    if (!Number.isFinite(value)) {
      const fault = Number.isNaN(value) || value === -Infinity ? 'is not a finite real number' : 'is too large';
      throw new Mistake(step.token, 'bad-arithmetic', `${what} ${fault}`);
    }
    stack.push(value);
  }
  return pop();
}

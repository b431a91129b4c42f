// CALC and CALCX: signed 32 bits, wrapping.
import { Operation } from '../protocol/instructions.js';

const { ADD, SUB, MUL, DIV, MOD, AND, OR, XOR, NOT } = Operation;

export function divides(operation: number): boolean {
  return operation === DIV || operation === MOD;
}

/** Assumed: division truncates towards zero, and the remainder has the sign of `a`. `b` must not be a divisor of 0. */
export function calculate(operation: number, a: number, b: number): number {
  switch (operation) {
    case ADD:
      return (a + b) | 0;
    case SUB:
      return (a - b) | 0;
    case MUL:
      return Math.imul(a, b);
    case DIV:
      return (a / b) | 0;
    case MOD:
      return (a % b) | 0;
    case AND:
      return a & b;
    case OR:
      return a | b;
    case XOR:
      return a ^ b;
    case NOT:
      return ~a;
    default:
      return b;
  }
}

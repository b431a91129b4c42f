// A line of help for each keyword.
import { Condition, ErrorFlag, MoveType, SearchAction, WaitEvent } from '../../protocol/instructions.js';

const FLAGS = {
  ETO: 'the timeout flag, set by a WAIT that ran out of time',
  EAL: 'the external alarm flag',
  EDV: 'the encoder deviation flag',
  EPO: 'the position error flag',
  ESD: 'the shutdown flag',
};

const OPERATIONS: Readonly<Record<string, string>> = {
  ADD: 'add',
  SUB: 'subtract',
  MUL: 'multiply',
  DIV: 'divide, dropping the fraction',
  MOD: 'the remainder of a division',
  AND: 'bitwise and',
  OR: 'bitwise or',
  XOR: 'bitwise exclusive or',
  NOT: 'invert every bit',
  LOAD: 'copy',
  SWAP: 'exchange the two',
  COMP: 'compare only',
};

const BY_SET = new Map<object, Readonly<Record<string, string>>>([
  [MoveType, { ABS: 'to a position', REL: 'by a distance from the actual position', COORD: 'to a stored coordinate' }],
  [SearchAction, { START: 'start the search', STOP: 'abort the search', STATUS: 'read 0 if no search is running' }],
  [
    WaitEvent,
    {
      TICKS: 'for a number of ticks of 10 ms',
      POS: 'until the target position is reached',
      REFSW: 'until the reference switch is triggered',
      LIMSW: 'until either limit switch is triggered',
      RFS: 'until the reference search is over',
    },
  ],
  [
    Condition,
    {
      ZE: 'the accumulator is 0',
      NZ: 'the accumulator is not 0',
      EQ: 'equal, at the last COMP',
      NE: 'not equal, at the last COMP',
      GT: 'greater, at the last COMP',
      GE: 'greater or equal, at the last COMP',
      LT: 'less, at the last COMP',
      LE: 'less or equal, at the last COMP',
      ...FLAGS,
    },
  ],
  [ErrorFlag, { ALL: 'every error flag', ...FLAGS }],
]);

/** `keywords` is the set that the word belongs to: STOP, for one, means something else in each. */
export function keywordHelp(keywords: object, word: string): string {
  return (BY_SET.get(keywords) ?? OPERATIONS)[word] ?? '';
}

// Follows a counted loop or a recursion with the values that the program itself gives, to see whether it has a bound.
// Whatever is read from outside is UNKNOWN, and a jump that depends on it is followed both ways.
import { calculate, divides } from '../../profile/arithmetic.js';
import { Bank } from '../../profile/global-parameters.js';
import { type Instruction, Opcode, Operation } from '../../protocol/instructions.js';
import { comparisonOf, type Flow, isTaken } from './graph.js';
import { memoized, reach } from './search.js';
import { hasUnknownEffect, type Settings, writesAccumulator } from './settings.js';
import { certain, track, UNKNOWN, type Values } from './track.js';

/** For one question, and for all of a program. Past these, no bound is seen. */
const MAX_STEPS = 20_000;
const MAX_STEPS_IN_ALL = 100_000;

interface Machine {
  readonly pc: number;
  readonly accumulator: number;
  readonly x: number;
  readonly comparison: number;
  /** Those that have been read or written so far. */
  readonly variables: Readonly<Record<number, number>>;
  readonly stack: readonly number[];
  /** How often the instruction in question has run. */
  readonly count: number;
}

export interface Question {
  /** The first instruction, which is followed whatever `isInside` says. */
  readonly from: number;
  /** The program or a handler begins there, so nothing that the program does has come before. */
  readonly isFirst?: boolean;
  /** A path ends when it leaves these addresses, other than by a call. */
  isInside(address: number): boolean;
  readonly counted?: number;
  readonly maxCount?: number;
  readonly maxDepth: number;
}

const isVariable = ({ motor }: Instruction): boolean => motor === Bank.variables;

/** The variable that an instruction writes, if any. */
function variableWritten(cell: Instruction): number | undefined {
  const { opcode, type } = cell;
  const writes = opcode === Opcode.SGP || opcode === Opcode.AGP || opcode === Opcode.RSGP;
  return (writes && isVariable(cell)) || opcode === Opcode.DJNZ ? type : undefined;
}

function result(operation: number, left: number, right: number): number {
  if (operation === Operation.LOAD) return right;
  const isKnown = left !== UNKNOWN && right !== UNKNOWN && operation < Operation.LOAD;
  return isKnown && !(divides(operation) && right === 0) ? calculate(operation, left, right) : UNKNOWN;
}

export class Counting {
  private stepsLeft = MAX_STEPS_IN_ALL;
  private readonly x: Values;
  private readonly inHandlers: ReadonlySet<number>;
  private readonly writtenByHandlers: ReadonlySet<number | undefined>;

  constructor(
    private readonly flow: Flow,
    private readonly settings: Settings,
  ) {
    this.inHandlers = reach(flow.handlers, flow.nextOrCallee);
    this.writtenByHandlers = new Set(Array.from(this.inHandlers, (address) => variableWritten(flow.at(address))));
    this.x = track(flow, {
      initially: UNKNOWN,
      saved: true,
      after: (cell, _before, address) => {
        if (cell.opcode !== Opcode.CALCX || cell.type < Operation.NOT)
          return hasUnknownEffect(cell) ? UNKNOWN : undefined;
        return cell.type === Operation.NOT ? UNKNOWN : (certain(settings.accumulator(address)) ?? UNKNOWN);
      },
    });
  }

  /** No further bound will be seen. */
  get isExhausted(): boolean {
    return this.stepsLeft <= 0;
  }

  /** Whether every path stays within the count and the depth of calls. */
  isBounded(question: Question): boolean {
    const { from, isInside, counted, maxCount = 0, maxDepth } = question;
    const fresh = { pc: from, comparison: UNKNOWN, variables: {}, stack: [], count: 0 };
    const pending = this.settings
      .accumulator(from)
      .flatMap((accumulator) => this.x(from).map((x): Machine => ({ ...fresh, accumulator, x })));
    const seen = new Set<string>();
    for (let machine = pending.pop(); machine; machine = pending.pop()) {
      const count = machine.count + Number(machine.pc === counted);
      if (count > maxCount || seen.size > MAX_STEPS || this.stepsLeft-- <= 0) return false;
      for (const next of this.step({ ...machine, count }, question)) {
        if (next.stack.length > maxDepth) return false;
        if (!this.flow.has(next.pc) || (next.stack.length === 0 && !isInside(next.pc))) continue;
        const key = JSON.stringify(Object.values(next));
        if (!seen.has(key)) pending.push(next);
        seen.add(key);
      }
    }
    return true;
  }

  /** What the machine can be after its instruction. */
  private step(machine: Machine, question: Question): Machine[] {
    const { pc, accumulator, x, comparison, variables, stack } = machine;
    const cell = this.flow.at(pc);
    const { opcode, type, value } = cell;
    const onward = (change: Partial<Machine> = {}): Machine => ({ ...machine, pc: pc + 1, ...change });
    const setting = (written: number): Partial<Machine> => ({ variables: { ...variables, [type]: written } });
    const branch = (taken: boolean | undefined, jump: Partial<Machine>, both?: Partial<Machine>): Machine[] => [
      ...(taken === true ? [] : [onward(both)]),
      ...(taken === false ? [] : [onward({ ...both, ...jump })]),
    ];
    const call = (): Partial<Machine> => ({ pc: value, stack: [...stack, pc + 1] });
    switch (opcode) {
      case Opcode.CALC:
        return [onward({ accumulator: result(type, accumulator, value) })];
      case Opcode.CALCX:
        if (type === Operation.SWAP) return [onward({ accumulator: x, x: accumulator })];
        if (type === Operation.LOAD) return [onward({ x: accumulator })];
        return [
          onward(type === Operation.NOT ? { x: result(type, x, 0) } : { accumulator: result(type, accumulator, x) }),
        ];
      case Opcode.COMP:
        return [onward({ comparison: accumulator === UNKNOWN ? UNKNOWN : comparisonOf(accumulator, value) })];
      case Opcode.JC:
      case Opcode.CALL: {
        const known = (number: number): number | undefined => (number === UNKNOWN ? undefined : number);
        return branch(
          isTaken(type, known(comparison), known(accumulator)),
          opcode === Opcode.JC ? { pc: value } : call(),
        );
      }
      case Opcode.DJNZ:
        return this.read(machine, type, question).flatMap((before) => {
          const left = result(Operation.SUB, before, 1);
          return branch(left === UNKNOWN ? undefined : left !== 0, { pc: value }, setting(left));
        });
      case Opcode.CSUB:
        return [onward(call())];
      case Opcode.RSUB:
        return stack.slice(-1).map((returnTo) => onward({ pc: returnTo, stack: stack.slice(0, -1) }));
    }
    if (opcode === Opcode.GGP && isVariable(cell)) {
      return this.read(machine, type, question).map((read) => onward({ accumulator: read, ...setting(read) }));
    }
    if (variableWritten(cell) !== undefined) {
      return [onward(setting(opcode === Opcode.SGP ? value : opcode === Opcode.AGP ? accumulator : UNKNOWN))];
    }
    let change: Partial<Machine> = writesAccumulator(cell) ? { accumulator: UNKNOWN } : {};
    if (hasUnknownEffect(cell)) {
      const forgotten = Object.fromEntries(Object.keys(variables).map((number) => [number, UNKNOWN]));
      change = { accumulator: UNKNOWN, x: UNKNOWN, comparison: UNKNOWN, variables: forgotten };
    }
    return this.flow.next(pc).map((next) => onward({ ...change, pc: next }));
  }

  private read({ variables }: Machine, number: number, { from, isFirst }: Question): readonly number[] {
    const { flow } = this;
    // A handler can change its variables at any time, except while a handler runs.
    if (this.writtenByHandlers.has(number) && (flow.main.has(from) || !this.inHandlers.has(from))) return [UNKNOWN];
    const known = variables[number];
    if (known !== undefined) return [known];
    if (isFirst) return [from === 0 ? this.initialValue(number) : UNKNOWN];
    return this.valuesOf(number)(from);
  }

  /** A variable that counts up starts at 0, as after power-up. Any other may come from a host or the EEPROM. */
  private readonly initialValue = memoized((number) => {
    const countsUp = (address: number): boolean => {
      const { opcode, type, value } = this.flow.at(Math.max(0, address - 1));
      return (
        variableWritten(this.flow.at(address)) === number &&
        opcode === Opcode.CALC &&
        type === Operation.ADD &&
        value > 0
      );
    };
    return this.flow.reachableWith(Opcode.AGP).some(countsUp) ? 0 : UNKNOWN;
  });

  private readonly valuesOf = memoized((number) =>
    track(this.flow, {
      initially: this.initialValue(number),
      after: (cell, _before, address) =>
        variableWritten(cell) === number ? this.settings.written(address) : undefined,
    }),
  );
}

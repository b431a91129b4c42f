// The control-flow graph: where a program starts, where each instruction leads, and what its routines are.
import { Condition, type Instruction, Opcode } from '../../protocol/instructions.js';
import { targetOf } from '../disassemble.js';
import { addTo, type Edges, reach, reversed } from './search.js';

const EMPTY_CELL = 0;
const CALLS: readonly number[] = [Opcode.CSUB, Opcode.CALL];
const BRANCHES: readonly number[] = [Opcode.JC, Opcode.DJNZ];
const JUMPS: readonly number[] = [Opcode.JA, ...BRANCHES];
const NO_NEXT: readonly number[] = [EMPTY_CELL, Opcode.STOP, Opcode.JA, Opcode.RSUB, Opcode.RETI, Opcode.RST];

const [LESS, EQUAL, GREATER, ZERO, NOT_ZERO] = [1, 2, 4, 8, 16];
/** The states of the flags in which each condition jumps. */
const TAKEN_WHEN: Readonly<Record<number, number>> = {
  [Condition.ZE]: ZERO,
  [Condition.NZ]: NOT_ZERO,
  [Condition.EQ]: EQUAL,
  [Condition.NE]: LESS | GREATER,
  [Condition.GT]: GREATER,
  [Condition.GE]: GREATER | EQUAL,
  [Condition.LT]: LESS,
  [Condition.LE]: LESS | EQUAL,
};

export const comparisonOf = (left: number, right: number): number =>
  left < right ? LESS : left > right ? GREATER : EQUAL;

/** Whether a condition holds. Undefined if it tests an error flag, or something that is not known. */
export function isTaken(
  condition: number,
  comparison: number | undefined,
  accumulator: number | undefined,
): boolean | undefined {
  const taken = TAKEN_WHEN[condition];
  if (taken === ZERO || taken === NOT_ZERO)
    return accumulator === undefined ? undefined : (accumulator === 0) === (taken === ZERO);
  return taken === undefined || comparison === undefined ? undefined : (taken & comparison) !== 0;
}

export const isStop = ({ opcode }: Instruction): boolean => opcode === Opcode.STOP || opcode === EMPTY_CELL;

/** The last of each row of JCs that leaves no way past it, such as `JC GE` followed by `JC LT`. */
function lastOfExhaustiveJumps(instructions: readonly Instruction[]): Set<number> {
  const targets = new Set(instructions.map(targetOf));
  const found = new Set<number>();
  let covered = 0;
  for (const [address, { opcode, type }] of instructions.entries()) {
    if (opcode !== Opcode.JC || targets.has(address)) covered = 0;
    if (opcode === Opcode.JC) covered |= TAKEN_WHEN[type] ?? 0;
    if ([LESS | EQUAL | GREATER, ZERO | NOT_ZERO].some((all) => (covered & all) === all)) found.add(address);
  }
  return found;
}

/** The row of JA and STOP at address 0, whose entries a host starts with command 129. It ends at the first routine. */
function jumpTable(instructions: readonly Instruction[], routines: ReadonlyMap<number, unknown>): number[] {
  const end = instructions.findIndex(
    ({ opcode }, address) => (opcode !== Opcode.JA && opcode !== Opcode.STOP) || routines.has(address),
  );
  const row = end < 0 ? instructions : instructions.slice(0, end);
  return row.length > 1 && row.some(({ opcode }) => opcode === Opcode.JA) ? [...row.keys()] : [];
}

function addressesByOpcode(instructions: readonly Instruction[]): Map<number, number[]> {
  const addresses = new Map<number, number[]>();
  for (const [address, { opcode }] of instructions.entries()) addTo(addresses, opcode, address);
  return addresses;
}

export class Flow {
  /** Empty if the program has none. */
  readonly jumpTable: readonly number[];
  /** Where the program can be running with an empty stack and nothing known: 0, the jump table and a few more. */
  readonly starts: readonly number[];
  /** What runs outside any subroutine or handler. It ends where it falls into one. */
  readonly main: ReadonlySet<number>;
  readonly reachable: ReadonlySet<number>;
  /** The first instruction of each handler that a reachable VECT names. */
  readonly handlers: readonly number[];
  /** The addresses from which an RSUB of the same routine can be reached. */
  readonly returning: ReadonlySet<number>;
  /** Where an instruction leads within its routine. A call leads to the next address if the subroutine can return. */
  readonly next: Edges;
  readonly previous: Edges;
  private readonly byOpcode: ReadonlyMap<number, number[]>;
  private readonly exhaustive: ReadonlySet<number>;
  private readonly routines = new Map<number, 'subroutine' | 'handler'>();

  constructor(readonly instructions: readonly Instruction[]) {
    this.byOpcode = addressesByOpcode(instructions);
    this.exhaustive = lastOfExhaustiveJumps(instructions);
    this.returning = this.findReturning();
    const successors = instructions.map((_, address) => this.successors(address, this.returning));
    this.next = (address) => successors[address] ?? [];
    this.previous = reversed(instructions.keys(), this.next);
    this.findRoutines();
    this.jumpTable = jumpTable(instructions, this.routines);
    const starts = new Set([0, ...this.jumpTable].filter((address) => this.has(address)));
    for (const address of this.addressesOf(Opcode.RST)) for (const target of this.target(address)) starts.add(target);
    this.main = reach(starts, (address) => this.nextInMain(address, starts));
    this.starts = [...starts];
    this.reachable = reach(starts, (address) => [...this.next(address), ...this.target(address)]);
    this.handlers = [...new Set(this.reachableWith(Opcode.VECT).flatMap((address) => this.target(address)))];
  }

  /** The same graph, for instructions that differ in no jump, call or return. It saves finding that again for each axis. */
  withInstructions(instructions: readonly Instruction[]): Flow {
    if (instructions === this.instructions) return this;
    return Object.assign(Object.create(Flow.prototype), this, {
      instructions,
      byOpcode: addressesByOpcode(instructions),
    });
  }

  at(address: number): Instruction {
    return this.instructions[address] as Instruction;
  }

  has(address: number): boolean {
    return address >= 0 && address < this.instructions.length;
  }

  /** The reachable instructions with one of these opcodes, in the order of their addresses. */
  reachableWith(...opcodes: number[]): number[] {
    return this.addressesOf(...opcodes).filter((address) => this.reachable.has(address));
  }

  /** The instructions of a routine, without those of the subroutines that it calls. */
  body(entry: number): Set<number> {
    return reach([entry], this.next);
  }

  /** The subroutine that an instruction calls. */
  callee(address: number): number | undefined {
    const { opcode, value } = this.at(address);
    return CALLS.includes(opcode) && this.has(value) ? value : undefined;
  }

  /** Like `next`, and into a subroutine too. */
  readonly nextOrCallee: Edges = (address) => {
    const callee = this.callee(address);
    return callee === undefined ? this.next(address) : [...this.next(address), callee];
  };

  /** Whether control can pass on to the following address without a jump, even if the program ends before it. */
  goesOn(address: number, returning = this.returning): boolean {
    const { opcode, value } = this.at(address);
    if (opcode === Opcode.CSUB && this.has(value)) return returning.has(value);
    return !NO_NEXT.includes(opcode) && !this.exhaustive.has(address);
  }

  /** The kind of routine that starts at the following address, if this instruction runs on into it. */
  fallsInto(address: number): 'subroutine' | 'handler' | undefined {
    return this.goesOn(address) ? this.routines.get(address + 1) : undefined;
  }

  private addressesOf(...opcodes: number[]): number[] {
    return ([] as number[]).concat(...opcodes.map((opcode) => this.byOpcode.get(opcode) ?? [])).sort((a, b) => a - b);
  }

  /** The address that an instruction names, if it lies in the program. */
  private target(address: number): number[] {
    const target = targetOf(this.at(address));
    return target !== undefined && this.has(target) ? [target] : [];
  }

  private successors(address: number, returning: ReadonlySet<number>): number[] {
    const jump = JUMPS.includes(this.at(address).opcode) ? this.target(address) : [];
    return this.goesOn(address, returning) && this.has(address + 1) ? [address + 1, ...jump] : jump;
  }

  /** Works back from each RSUB. A CSUB is passed once both its subroutine and what follows it are known to return. */
  private findReturning(): Set<number> {
    const all = new Set(this.instructions.keys());
    const dependants = reversed(all, (address) => [...this.successors(address, all), ...this.target(address)]);
    const returning = new Set(this.addressesOf(Opcode.RSUB));
    for (const known of returning) {
      for (const address of dependants(known)) {
        if (this.successors(address, returning).some((next) => returning.has(next))) returning.add(address);
      }
    }
    return returning;
  }

  /** A label that is called, but from which nothing returns, is no routine to fall into. */
  private findRoutines(): void {
    const reachesReti = reach(this.addressesOf(Opcode.RETI), this.previous);
    for (const { opcode, value } of this.instructions) {
      if (CALLS.includes(opcode) && this.returning.has(value)) this.routines.set(value, 'subroutine');
      if (opcode === Opcode.VECT && reachesReti.has(value)) this.routines.set(value, 'handler');
    }
  }

  /** The module skips a return that has nothing to return to, so what follows one is a start of its own. */
  private nextInMain(address: number, starts: Set<number>): readonly number[] {
    const { opcode } = this.at(address);
    if (opcode === Opcode.RSUB || opcode === Opcode.RETI) {
      if (!this.has(address + 1) || this.routines.has(address + 1)) return [];
      starts.add(address + 1);
      return [address + 1];
    }
    return this.fallsInto(address) ? this.next(address).slice(1) : this.next(address);
  }
}

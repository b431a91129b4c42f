// The program decoded into typed arrays, and the loop for the instructions that touch nothing outside the interpreter.
// Whatever acts on the module, waits, or has something to report is left to `ProgramRunner.step`.
import { calculate, divides } from '../../profile/arithmetic.js';
import { AxisParam } from '../../profile/axis-parameters.js';
import { inMemory, PROGRAM_CELLS } from '../../profile/family.js';
import { Bank } from '../../profile/global-parameters.js';
import { type Instruction, Opcode, Operation } from '../../protocol/instructions.js';
import type { Ramp } from '../axis/ramp.js';
import type { Reader } from '../clock.js';
import { CONDITION_FLAGS, Flag } from './flags.js';
import type { Needs } from './parts.js';
import { pureRead, type ReadableParts } from './reads.js';

// biome-ignore lint/suspicious/noConstEnum: only literal case labels compile to a jump table
const enum Op {
  Other,
  Add,
  Calculate,
  CalculateX,
  Compare,
  Jump,
  JumpIfAny,
  JumpIfNone,
  GetVariable,
  SetVariable,
  StoreVariable,
  GetPosition,
  Read,
}

const { equal: EQUAL, lower: LOWER, greater: GREATER, zero: ZERO } = Flag;
const COMPARISON = EQUAL | LOWER | GREATER;
/** Keeps the loop's counter a small integer. */
const MAX_BURST = 2 ** 30;

function decode({ opcode, type, motor, value }: Instruction): [op: Op, operand: number] {
  const condition = CONDITION_FLAGS[type];
  if (opcode === Opcode.CALC && type <= Operation.LOAD && !(divides(type) && value === 0)) {
    return [type === Operation.ADD ? Op.Add : Op.Calculate, type];
  }
  if (opcode === Opcode.CALCX && type < Operation.NOT && !divides(type)) return [Op.CalculateX, type];
  if (opcode === Opcode.COMP) return [Op.Compare, 0];
  if (opcode === Opcode.JA && inMemory(value)) return [Op.Jump, 0];
  if (opcode === Opcode.JC && inMemory(value) && condition)
    return [condition.inverted ? Op.JumpIfNone : Op.JumpIfAny, condition.mask];
  if (opcode === Opcode.GGP && motor === Bank.variables) return [Op.GetVariable, type];
  if (opcode === Opcode.SGP && motor === Bank.variables) return [Op.SetVariable, type];
  if (opcode === Opcode.AGP && motor === Bank.variables) return [Op.StoreVariable, type];
  if (opcode === Opcode.GAP && motor === 0 && type === AxisParam.actualPosition) return [Op.GetPosition, 0];
  return [Op.Other, 0];
}

export class FastPath {
  /** One more than the cells, for the address that follows the last. */
  private readonly ops = new Uint8Array(PROGRAM_CELLS + 1);
  /** The same, with writes to variables left out of the loop. */
  private readonly opsWithoutWrites = new Uint8Array(PROGRAM_CELLS + 1);
  private readonly operands = new Uint16Array(PROGRAM_CELLS + 1);
  private readonly values = new Int32Array(PROGRAM_CELLS + 1);
  private readonly ramp: Ramp;
  private readers: (Reader | undefined)[] = [];
  private decoded: readonly Instruction[] | undefined;

  constructor(private readonly parts: ReadableParts & Needs<'eeprom'>) {
    this.ramp = parts.axes[0].parts.ramp;
  }

  handles(address: number): boolean {
    if (this.decoded !== this.parts.eeprom.state.program) this.decodeProgram();
    return this.ops[address] !== Op.Other;
  }

  /** Executes up to `count` instructions from `firstUs` on, and gives how many. `handles` must come first. */
  run(firstUs: number, count: number, showVariables: boolean): number {
    const { parts, operands, values } = this;
    const ops = showVariables ? this.opsWithoutWrites : this.ops;
    const { variables } = parts.ram;
    const { state, instructionUs } = parts.interpreter;
    const limit = Math.min(count, MAX_BURST) | 0;
    let { pc, accumulator, flags } = state;
    /** The zero flag is kept as the value that it tells of. */
    let last = flags & ZERO ? 0 : 1;
    let done = 0;
    flags &= ~ZERO;
    loop: for (; done < limit; done++) {
      const value = values[pc] as number;
      const operand = operands[pc] as number;
      switch (ops[pc] as Op) {
        case Op.Add:
          last = accumulator = (accumulator + value) | 0;
          break;
        case Op.Calculate:
          last = accumulator = calculate(operand, accumulator, value);
          break;
        case Op.CalculateX:
          last = accumulator = calculate(operand, accumulator, state.x);
          break;
        case Op.Compare:
          flags = (flags & ~COMPARISON) | (accumulator < value ? LOWER : accumulator > value ? GREATER : EQUAL);
          break;
        case Op.Jump:
          pc = value;
          continue;
        case Op.JumpIfAny:
          pc = (last === 0 ? flags | ZERO : flags) & operand ? value : pc + 1;
          continue;
        case Op.JumpIfNone:
          pc = (last === 0 ? flags | ZERO : flags) & operand ? pc + 1 : value;
          continue;
        case Op.GetVariable:
          last = accumulator = variables[operand] as number;
          break;
        case Op.SetVariable:
          variables[operand] = value;
          break;
        case Op.StoreVariable:
          variables[operand] = accumulator;
          break;
        case Op.GetPosition:
          last = accumulator = this.ramp.positionAt(firstUs + done * instructionUs);
          break;
        case Op.Read:
          last = accumulator = (this.readers[pc] as Reader)(firstUs + done * instructionUs) | 0;
          break;
        default:
          break loop;
      }
      pc++;
    }
    state.pc = pc;
    state.accumulator = accumulator;
    state.flags = last === 0 ? flags | ZERO : flags;
    return done;
  }

  private decodeProgram(): void {
    const { program } = this.parts.eeprom.state;
    this.decoded = program;
    this.ops.fill(Op.Other);
    this.readers = program.map((cell) => pureRead(this.parts, cell));
    for (const [address, cell] of program.entries()) {
      const [op, operand] = decode(cell);
      this.ops[address] = op === Op.Other && this.readers[address] ? Op.Read : op;
      this.operands[address] = operand;
      this.values[address] = cell.value;
    }
    this.opsWithoutWrites.set(this.ops.map((op) => (op === Op.SetVariable || op === Op.StoreVariable ? Op.Other : op)));
  }
}

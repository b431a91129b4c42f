// The loop for the instructions that cannot move the next event: arithmetic, jumps, calls, variables, reads, outputs,
// and commands that are known to change nothing. It stops before anything else, and before anything that has something
// to report. It must do exactly what `executeCell` does.
import { calculate, divides } from '../../profile/arithmetic.js';
import { FROM_ACCUMULATOR, STACK_DEPTH, USER_VARIABLES } from '../../profile/family.js';
import { Operation } from '../../protocol/instructions.js';
import type { Ramp } from '../axis/ramp.js';
import { Flag } from './flags.js';
import type { Observation } from './observation.js';
import type { Needs } from './parts.js';
import type { Read } from './reads.js';

// biome-ignore lint/suspicious/noConstEnum: only literal case labels compile to a jump table
export const enum Op {
  Stop,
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
  ReadAfresh,
  // The order matters: a trace takes a sample at each of the following.
  DivideX,
  InvertX,
  LoadX,
  SwapX,
  Call,
  Return,
  ReturnFromHandler,
  CountDown,
  CalculateVariable,
  GetIndexed,
  SetIndexed,
  SetOutputs,
  ClearFlags,
  SetMaster,
  GetErrorFlags,
  GetSearchStatus,
  Command,
}

/** The operands of `CalculateVariable` that are no variables. */
export const Place = { accumulator: 256, x: 257, constant: 258 } as const;

/** A decoded instruction. Links between objects are followed faster than addresses are looked up in arrays. */
export class Cell {
  /** `ownOp`, or `Stop` where the observation asks for that. */
  op = Op.Stop;
  next: Cell = this;
  /** Where a jump or call leads. */
  target: Cell = this;
  /** At this revision, a `Read` gives this accumulator, and a `Command` with these registers changes nothing. */
  revision = -1;
  accumulator = 0;
  x = 0;
  /** For coverage: how often the fast path has left it each way, since that was last collected. */
  onward = 0;
  away = 0;

  constructor(
    readonly address: number,
    readonly ownOp: Op,
    readonly operand: number,
    readonly value: number,
    readonly read: Read | undefined,
  ) {}
}

/** The bits of the operand of `Command`: the registers that the command takes. */
export const Takes = { accumulator: 1, x: 2 } as const;

export interface Code {
  /** By address. The last is a `Stop`. */
  readonly cells: readonly Cell[];
  readonly revision: number;
}

const { equal: EQUAL, lower: LOWER, greater: GREATER, zero: ZERO } = Flag;
const COMPARISON = EQUAL | LOWER | GREATER;
const { NOT, SWAP, COMP } = Operation;
const { accumulator: ACCUMULATOR, x: X, constant: CONSTANT } = Place;

export type FastParts = Needs<'clock' | 'log' | 'axes' | 'ram' | 'eeprom' | 'interrupts' | 'interpreter'>;

export class FastPath {
  private readonly ramps: readonly Ramp[];
  private readonly state: FastParts['interpreter']['state'];
  private readonly instructionUs: number;

  constructor(
    private readonly parts: FastParts,
    private readonly code: Code,
    private readonly observation: Observation,
  ) {
    this.ramps = parts.axes.map((axis) => axis.parts.ramp);
    this.state = parts.interpreter.state;
    this.instructionUs = parts.interpreter.instructionUs;
  }

  /** Executes up to `limit` instructions, which is 1 or more, each at its time. Gives how many. */
  run(limit: number): number {
    const { state, observation } = this;
    const cell = this.code.cells[state.pc];
    if (cell === undefined) return 0;
    const { variables } = this.parts.ram;
    return this.loop(
      cell,
      limit,
      state.accumulator,
      state.x,
      state.flags,
      variables,
      observation.variables,
      observation.counts !== undefined,
    );
  }

  /**
   * It reads no object before the loop begins. Node 20 compiles a long loop a second time, on its own. If only the code
   * for the whole function is thrown away after that, it is never made again, and short runs take three times as long.
   */
  private loop(
    firstCell: Cell,
    limit: number,
    firstAccumulator: number,
    firstX: number,
    firstFlags: number,
    variables: Int32Array,
    watched: Uint8Array,
    isCounting: boolean,
  ): number {
    let cell = firstCell;
    let accumulator = firstAccumulator | 0;
    let x = firstX | 0;
    let flags = firstFlags | 0;
    /** The zero flag is kept as the value that it tells of. */
    let last = flags & ZERO ? 0 : 1;
    let done = 0;
    flags &= ~ZERO;
    loop: for (;;) {
      let next: Cell = cell.next;
      switch (cell.op) {
        case Op.Add:
          last = accumulator = (accumulator + cell.value) | 0;
          break;
        case Op.Calculate:
          last = accumulator = calculate(cell.operand, accumulator, cell.value);
          break;
        case Op.CalculateX:
          last = accumulator = calculate(cell.operand, accumulator, x);
          break;
        case Op.Compare:
          flags =
            (flags & ~COMPARISON) | (accumulator < cell.value ? LOWER : accumulator > cell.value ? GREATER : EQUAL);
          break;
        case Op.Jump:
          next = cell.target;
          break;
        case Op.JumpIfAny:
          if ((last === 0 ? flags | ZERO : flags) & cell.operand) next = cell.target;
          break;
        case Op.JumpIfNone:
          if (!((last === 0 ? flags | ZERO : flags) & cell.operand)) next = cell.target;
          break;
        case Op.GetVariable:
          last = accumulator = variables[cell.operand] as number;
          break;
        case Op.SetVariable:
          if (watched[cell.operand] === 1 && variables[cell.operand] !== cell.value) break loop;
          variables[cell.operand] = cell.value;
          break;
        case Op.StoreVariable:
          if (watched[cell.operand] === 1 && variables[cell.operand] !== accumulator) break loop;
          variables[cell.operand] = accumulator;
          break;
        case Op.GetPosition:
          last = accumulator = (this.ramps[cell.operand] as Ramp).positionAt(this.timeOf(done));
          break;
        case Op.Read:
          if (cell.revision !== this.code.revision) {
            cell.revision = this.code.revision;
            cell.accumulator = (cell.read as Read).valueAt(0) | 0;
          }
          last = accumulator = cell.accumulator | 0;
          break;
        case Op.ReadAfresh:
          last = accumulator = (cell.read as Read).valueAt(this.timeOf(done)) | 0;
          break;
        case Op.DivideX:
          if (x === 0) break loop;
          last = accumulator = calculate(cell.operand, accumulator, x);
          break;
        case Op.InvertX:
          x = ~x;
          break;
        case Op.LoadX:
          x = accumulator;
          break;
        case Op.SwapX:
          last = x;
          x = accumulator;
          accumulator = last;
          break;
        case Op.Call: {
          // The operand is the mask of the flags. It is inverted where none of them may be set.
          const anySet =
            ((last === 0 ? flags | ZERO : flags) & (cell.operand < 0 ? ~cell.operand : cell.operand)) !== 0;
          if (anySet === cell.operand < 0) break;
          if (this.state.stack.length === STACK_DEPTH) break loop;
          this.state.stack.push(next.address);
          next = cell.target;
          break;
        }
        case Op.Return: {
          const { stack } = this.state;
          if (stack.length === 0 || (stack[stack.length - 1] as number) >= this.code.cells.length) break loop;
          next = this.code.cells[stack.pop() as number] as Cell;
          break;
        }
        case Op.ReturnFromHandler: {
          const { saved } = this.state;
          if (!this.parts.interpreter.returnsPlainly || saved.pc >= this.code.cells.length) break loop;
          this.state.inHandler = false;
          this.state.waitingMotor = saved.waitingMotor;
          next = this.code.cells[saved.pc] as Cell;
          accumulator = saved.accumulator | 0;
          x = saved.x | 0;
          flags = saved.flags & ~ZERO;
          last = saved.flags & ZERO ? 0 : 1;
          break;
        }
        case Op.CountDown:
          if (watched[cell.operand] === 1) break loop;
          variables[cell.operand] = (variables[cell.operand] as number) - 1;
          if (variables[cell.operand] !== 0) next = cell.target;
          break;
        case Op.CalculateVariable: {
          const operation = cell.operand >> 20;
          const first = (cell.operand >> 10) & 1023;
          const second = cell.operand & 1023;
          const a = first === ACCUMULATOR ? accumulator : first === X ? x : (variables[first] as number);
          let b = second === ACCUMULATOR ? accumulator : second === X ? x : cell.value;
          if (second < USER_VARIABLES) b = variables[second] as number;
          if (operation === COMP) {
            flags = (flags & ~COMPARISON) | (a < b ? LOWER : a > b ? GREATER : EQUAL);
            break;
          }
          if (b === 0 && divides(operation)) break loop;
          const result = operation === NOT && second !== CONSTANT ? ~b : calculate(operation, a, b);
          if (result !== a && first < USER_VARIABLES && watched[first] === 1) break loop;
          if (operation === SWAP) {
            if (second === ACCUMULATOR) accumulator = a;
            else if (second === X) x = a;
            else if (watched[second] === 1 && a !== b) break loop;
            else variables[second] = a;
          }
          if (first === ACCUMULATOR) accumulator = result;
          else if (first === X) x = result;
          else variables[first] = result;
          last = result;
          break;
        }
        case Op.GetIndexed:
          if (x >= 0 && x < USER_VARIABLES) last = accumulator = variables[x] as number;
          break;
        case Op.SetIndexed: {
          if (x < 0 || x >= USER_VARIABLES) break;
          const stored = cell.operand === ACCUMULATOR ? accumulator : cell.value;
          if (watched[x] === 1 && variables[x] !== stored) break loop;
          variables[x] = stored;
          break;
        }
        case Op.SetOutputs: {
          // The operand is the mask of the outputs, and is negative where each takes its own bit of the value.
          const level = cell.value === FROM_ACCUMULATOR ? accumulator : cell.value;
          const outputs =
            cell.operand < 0
              ? level & -cell.operand
              : level === 0
                ? this.parts.ram.outputs & ~cell.operand
                : this.parts.ram.outputs | cell.operand;
          if ((outputs ^ this.parts.ram.outputs) & this.observation.outputs) break loop;
          this.parts.ram.outputs = outputs;
          if (this.observation.listener) this.tell(cell.address, done);
          break;
        }
        case Op.ClearFlags:
          if (this.parts.interpreter.isShutDown) break loop;
          flags &= ~cell.operand;
          break;
        case Op.SetMaster:
          if (cell.operand === 1 && this.parts.interrupts.state.ready > 0) break loop;
          this.parts.interrupts.state.master = cell.operand === 1;
          if (this.observation.listener) this.tell(cell.address, done);
          break;
        case Op.GetErrorFlags:
          // Reading may clear them.
          if ((cell.read as Read).valueAt(0) !== 0) break loop;
          last = accumulator = 0;
          break;
        case Op.GetSearchStatus:
          last = accumulator = (cell.read as Read).valueAt(0) | 0;
          if (this.observation.listener) this.tell(cell.address, done);
          break;
        case Op.Command:
          if (cell.revision !== this.code.revision) break loop;
          if (cell.operand & Takes.accumulator && cell.accumulator !== accumulator) break loop;
          if (cell.operand & Takes.x && cell.x !== x) break loop;
          if (this.observation.listener) this.tell(cell.address, done);
          break;
        default:
          break loop;
      }
      if (isCounting === true) {
        if (next.address === cell.address + 1) cell.onward++;
        else cell.away++;
      }
      cell = next;
      if (++done >= (limit | 0)) break;
    }
    const { state } = this;
    state.pc = cell.address;
    state.accumulator = accumulator;
    state.x = x;
    state.flags = last === 0 ? flags | ZERO : flags;
    state.nextUs = this.timeOf(done);
    this.parts.clock.instructions += done;
    return done;
  }

  private timeOf(done: number): number {
    return this.state.nextUs + done * this.instructionUs;
  }

  private tell(address: number, done: number): void {
    const { log, eeprom } = this.parts;
    log.noteInstruction(eeprom.cell(address), address, this.timeOf(done));
  }
}

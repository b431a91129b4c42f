// The stored program as the cells that the fast path runs on.
import { divides } from '../../profile/arithmetic.js';
import { AxisParam } from '../../profile/axis-parameters.js';
import { inMemory, USER_VARIABLES } from '../../profile/family.js';
import { Bank } from '../../profile/global-parameters.js';
import { MASTER_INTERRUPT } from '../../profile/interrupts.js';
import { Port, PortBank } from '../../profile/ports.js';
import type { Profile } from '../../profile/profile.js';
import { type Instruction, MOTOR_FROM_X, Opcode, Operation } from '../../protocol/instructions.js';
import { Cell, type Code, Op, Place, Takes } from './fast-path.js';
import { CLEARED_FLAGS, CONDITION_FLAGS } from './flags.js';
import { countExecution, type Observation } from './observation.js';
import type { Needs } from './parts.js';
import { type Read, type ReadableParts, readOf } from './reads.js';

type Decoded = [op: Op, operand: number];

// biome-ignore format: a table
const TAKES_ACCUMULATOR: readonly number[] = [
  Opcode.AAP, Opcode.AGP, Opcode.ACO, Opcode.MVPA, Opcode.RORA, Opcode.ROLA,
];

const JUMPS: readonly Op[] = [Op.Jump, Op.JumpIfAny, Op.JumpIfNone, Op.Call, Op.CountDown];

const stopAt = (address: number): Cell => new Cell(address, Op.Stop, 0, 0, undefined);

function decodeCalculation({ opcode, type, motor, value }: Instruction): Decoded | undefined {
  const withVariable = (first: number, second: number): Decoded | undefined =>
    type > Operation.COMP || (type === Operation.SWAP && second === Place.constant)
      ? undefined
      : [Op.CalculateVariable, (type << 20) | (first << 10) | second];
  switch (opcode) {
    case Opcode.CALC:
      if (type > Operation.LOAD || (divides(type) && value === 0)) return undefined;
      return [type === Operation.ADD ? Op.Add : Op.Calculate, type];
    case Opcode.CALCX:
      if (type < Operation.NOT) return [divides(type) ? Op.DivideX : Op.CalculateX, type];
      if (type > Operation.SWAP) return undefined;
      return [type === Operation.NOT ? Op.InvertX : type === Operation.LOAD ? Op.LoadX : Op.SwapX, 0];
    case Opcode.COMP:
      return [Op.Compare, 0];
    case Opcode.CALCVV:
      return value >= 0 && value < USER_VARIABLES ? withVariable(motor, value) : undefined;
    case Opcode.CALCVA:
      return withVariable(motor, Place.accumulator);
    case Opcode.CALCAV:
      return withVariable(Place.accumulator, motor);
    case Opcode.CALCVX:
      return withVariable(motor, Place.x);
    case Opcode.CALCXV:
      return withVariable(Place.x, motor);
    case Opcode.CALCV:
      return withVariable(motor, Place.constant);
    default:
      return undefined;
  }
}

function decodeFlow({ opcode, type, value }: Instruction): Decoded | undefined {
  if (opcode === Opcode.RSUB) return [Op.Return, 0];
  if (opcode === Opcode.RETI) return [Op.ReturnFromHandler, 0];
  if (!inMemory(value)) return undefined;
  if (opcode === Opcode.JA) return [Op.Jump, 0];
  if (opcode === Opcode.CSUB) return [Op.Call, ~0];
  if (opcode === Opcode.DJNZ) return [Op.CountDown, type];
  const condition = CONDITION_FLAGS[type];
  if (!condition) return undefined;
  if (opcode === Opcode.JC) return [condition.inverted ? Op.JumpIfNone : Op.JumpIfAny, condition.mask];
  return opcode === Opcode.CALL ? [Op.Call, condition.inverted ? ~condition.mask : condition.mask] : undefined;
}

function decodeAccess(profile: Profile, cell: Instruction): Decoded | undefined {
  const { opcode, type, motor } = cell;
  const onVariable = (op: Op): Decoded | undefined => (motor === Bank.variables ? [op, type] : undefined);
  switch (opcode) {
    case Opcode.GGP:
      return onVariable(Op.GetVariable);
    case Opcode.SGP:
      return onVariable(Op.SetVariable);
    case Opcode.AGP:
      return onVariable(Op.StoreVariable);
    case Opcode.GIV:
      return [Op.GetIndexed, 0];
    case Opcode.SIV:
    case Opcode.AIV:
      return [Op.SetIndexed, opcode === Opcode.AIV ? Place.accumulator : Place.constant];
    case Opcode.SIO:
      if (profile.portOf(cell)?.kind !== 'output') return undefined;
      return [Op.SetOutputs, type === Port.all ? 1 - (1 << profile.outputs) : 1 << type];
    case Opcode.CLE:
      return CLEARED_FLAGS[type] === undefined ? undefined : [Op.ClearFlags, CLEARED_FLAGS[type]];
    case Opcode.EI:
    case Opcode.DI:
      return type === MASTER_INTERRUPT ? [Op.SetMaster, Number(opcode === Opcode.EI)] : undefined;
    default:
      return undefined;
  }
}

function decodeRead({ opcode, type, motor }: Instruction, { reversalUs, isNoted, clears }: Read): Decoded {
  if (isNoted) return [Op.Stop, 0];
  if (opcode === Opcode.RFS) return [Op.GetSearchStatus, 0];
  if (opcode === Opcode.GAP && type === AxisParam.actualPosition) return [Op.GetPosition, motor];
  if (clears) return [Op.GetErrorFlags, 0];
  return [reversalUs || (opcode === Opcode.GIO && motor === PortBank.outputs) ? Op.ReadAfresh : Op.Read, 0];
}

function decodeCommand({ opcode }: Instruction): Decoded {
  const withMotor = MOTOR_FROM_X[opcode];
  return [
    Op.Command,
    (withMotor ? Takes.x : 0) | (TAKES_ACCUMULATOR.includes(withMotor ?? opcode) ? Takes.accumulator : 0),
  ];
}

export class DecodedProgram implements Code {
  cells: readonly Cell[] = [];
  /** Grows whenever something has changed on which a command can depend. */
  revision = 0;
  private decoded: readonly Instruction[] | undefined;
  /** The version of the observation for which the stops are placed. */
  private observed = -1;

  constructor(
    private readonly parts: ReadableParts & Needs<'eeprom'>,
    private readonly observation: Observation,
  ) {}

  /** Follows a change of the program or of the observation. */
  update(): void {
    if (this.decoded !== this.parts.eeprom.state.program) this.decode();
    if (this.observed !== this.observation.version) this.placeStops();
  }

  /** Whether the instruction that was just executed at this address has done no more than read a value. */
  hasOnlyRead(address: number): boolean {
    const read = this.cells[address]?.read;
    return read !== undefined && (!read.clears || this.parts.interpreter.state.accumulator === 0);
  }

  /** The command at this address has just changed nothing. */
  noteRepeat(address: number): void {
    const cell = this.cells[address];
    if (cell?.ownOp !== Op.Command) return;
    const { accumulator, x } = this.parts.interpreter.state;
    cell.revision = this.revision;
    cell.accumulator = accumulator;
    cell.x = x;
  }

  /** Moves what the fast path has counted into the observation's counts. */
  collectCounts(): void {
    const { counts } = this.observation;
    if (!counts) return;
    for (const cell of this.cells) {
      if (cell.onward > 0) countExecution(counts, cell.address, cell.address + 1, cell.onward);
      if (cell.away > 0) countExecution(counts, cell.address, -1, cell.away);
      cell.onward = cell.away = 0;
    }
  }

  private decode(): void {
    this.collectCounts();
    const { profile, eeprom } = this.parts;
    const { program } = eeprom.state;
    const cells = program.map((instruction, address) => {
      if (!profile.instruction(instruction.opcode)) return stopAt(address);
      const read = readOf(this.parts, instruction);
      const own = decodeCalculation(instruction) ?? decodeFlow(instruction) ?? decodeAccess(profile, instruction);
      const [op, operand] = own ?? (read ? decodeRead(instruction, read) : decodeCommand(instruction));
      return new Cell(address, op, operand, instruction.value, read);
    });
    cells.push(stopAt(program.length));
    for (const cell of cells) {
      cell.next = cells[cell.address + 1] ?? cell;
      cell.target = cells[cell.value] ?? (JUMPS.includes(cell.ownOp) ? stopAt(cell.value) : cell);
    }
    this.cells = cells;
    this.decoded = program;
    this.observed = -1;
  }

  private placeStops(): void {
    const { breakpoints, samplesCommands, watchesVariables, version } = this.observation;
    const isSampled = (op: Op): boolean =>
      op >= Op.DivideX || (watchesVariables && (op === Op.SetVariable || op === Op.StoreVariable));
    for (const cell of this.cells) {
      const stops = breakpoints?.has(cell.address) || (samplesCommands && isSampled(cell.ownOp));
      cell.op = stops ? Op.Stop : cell.ownOp;
    }
    this.observed = version;
  }
}

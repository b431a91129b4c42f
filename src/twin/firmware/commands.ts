// The commands that work alike in direct mode and in a program.
import { calculate, divides } from '../../profile/arithmetic.js';
import { FROM_ACCUMULATOR, inMemory } from '../../profile/family.js';
import { Bank } from '../../profile/global-parameters.js';
import { MASTER_INTERRUPT } from '../../profile/interrupts.js';
import { Port, PortBank } from '../../profile/ports.js';
import { FIRST_CONTROL_OPCODE } from '../../protocol/control.js';
import { type Instruction, isUserFunction, MOTOR_FROM_X, Opcode, Operation } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import type { UserFunction } from '../api.js';
import { axisCommands } from './axis-commands.js';
import { coordinateCommands } from './coordinate-commands.js';
import { globalCommands } from './global-commands.js';
import { type Handler, type Handlers, result, succeeded, UNCHANGED } from './handler.js';
import { motionCommands } from './motion-commands.js';
import type { Needs, Parts } from './parts.js';
import { portReader } from './reads.js';
import { variableCommands } from './variable-commands.js';

/** The SPI buses of SAC. Adding 128 sends the accumulator. */
const SPI_BUSES: readonly number[] = [0, 2, 3];

function portCommands(parts: Needs<'profile' | 'clock' | 'world' | 'ram' | 'inputs' | 'interpreter'>): Handlers {
  const { profile, clock, ram, interpreter } = parts;
  const writableBanks = new Set(profile.portsFor(Opcode.SIO).map(({ bank }) => bank));
  return {
    [Opcode.SIO]: (command) => {
      const { type: port, motor: bank, value } = command;
      const kind = profile.portOf(command)?.kind;
      if (!kind) return writableBanks.has(bank) ? Status.badType : Status.badValue;
      // The pull-up resistors and the analogue range cannot be read back, and the twin's inputs do not depend on them.
      if (kind === 'setting') return UNCHANGED;
      const level = value === FROM_ACCUMULATOR ? interpreter.state.accumulator : value;
      if (port === Port.all) ram.outputs = level & ((1 << profile.outputs) - 1);
      else ram.outputs = level === 0 ? ram.outputs & ~(1 << port) : ram.outputs | (1 << port);
      return Status.ok;
    },
    [Opcode.GIO]: (command) => {
      if (command.motor > PortBank.outputs) return Status.badValue;
      const port = profile.portOf(command);
      return port ? result(portReader(parts, port)(clock.nowUs)) : Status.badType;
    },
    // Nothing is attached to the buses, so zeros come back.
    [Opcode.SAC]: ({ type, motor: bytes }) => {
      if (!SPI_BUSES.includes(type & 127)) return Status.badType;
      return bytes >= 1 && bytes <= 4 ? result(0) : Status.badValue;
    },
  };
}

function arithmeticCommands({ log, interpreter }: Needs<'log' | 'interpreter'>): Handlers {
  const { state } = interpreter;
  const calculateWith = (operation: number, operand: number): number => {
    const isByZero = operand === 0 && divides(operation);
    if (isByZero) log.raise('division-by-zero', 'division by 0 does not change the accumulator');
    else interpreter.setAccumulator(calculate(operation, state.accumulator, operand));
    return succeeded(isByZero);
  };
  return {
    [Opcode.CALC]: ({ type, value }) => (type > Operation.LOAD ? Status.badType : calculateWith(type, value)),
    [Opcode.CALCX]: ({ type }) => {
      const { accumulator, x } = state;
      if (type < Operation.NOT) return calculateWith(type, x);
      if (type > Operation.SWAP) return Status.badType;
      state.x = type === Operation.NOT ? ~x : accumulator;
      if (type === Operation.SWAP) interpreter.setAccumulator(x);
      return Status.ok;
    },
  };
}

function interruptCommands({ profile, interrupts }: Needs<'profile' | 'interrupts'>): Handlers {
  const enable: Handler = ({ opcode, type }) => {
    if (type === MASTER_INTERRUPT) interrupts.state.master = opcode === Opcode.EI;
    else if (!profile.interrupt(type)) return Status.badType;
    else if (interrupts.isEnabled(type) === (opcode === Opcode.EI)) return UNCHANGED;
    else interrupts.enable(type, opcode === Opcode.EI);
    return Status.ok;
  };
  return {
    [Opcode.EI]: enable,
    [Opcode.DI]: enable,
    [Opcode.VECT]: ({ type, value }) => {
      if (!profile.interrupt(type)) return Status.badType;
      if (!inMemory(value)) return Status.badValue;
      return succeeded(!interrupts.setVector(type, value));
    },
  };
}

// biome-ignore format: a table
const INWARD: ReadonlySet<number> = new Set([
  Opcode.GAP, Opcode.GAPX, Opcode.GGP, Opcode.GIO, Opcode.GCO, Opcode.CALC, Opcode.CALCX, Opcode.CALCVV, Opcode.CALCVA,
  Opcode.CALCAV, Opcode.CALCVX, Opcode.CALCXV, Opcode.CALCV, Opcode.SIV, Opcode.GIV, Opcode.AIV,
]);

function actsOutside({ opcode, motor }: Instruction): boolean {
  return !INWARD.has(opcode) && !((opcode === Opcode.SGP || opcode === Opcode.AGP) && motor === Bank.variables);
}

/** By opcode, for the instructions that the module has. */
function handlersOf(parts: Parts): (Handler | undefined)[] {
  const { profile, interpreter } = parts;
  // biome-ignore format: a table
  const groups = [
    motionCommands, axisCommands, globalCommands, coordinateCommands, portCommands, arithmeticCommands, variableCommands,
    interruptCommands,
  ];
  const all: Handlers = Object.assign({}, ...groups.map((group) => group(parts)));
  const onAxisX = (opcode: number): Handler => {
    return ({ type, value }) => (all[opcode] as Handler)({ opcode, type, motor: interpreter.state.x, value });
  };
  return Array.from({ length: FIRST_CONTROL_OPCODE }, (_, opcode) => {
    if (!profile.instruction(opcode)) return undefined;
    const withMotor = MOTOR_FROM_X[opcode];
    return withMotor ? onAxisX(withMotor) : all[opcode];
  });
}

export function commandHandler(parts: Parts, userFunctions: readonly (UserFunction | undefined)[]): Handler {
  const { log } = parts;
  const handlers = handlersOf(parts);
  return (command) => {
    if (log.onActivity && actsOutside(command)) log.noteInstruction(command);
    if (!isUserFunction(command.opcode)) return handlers[command.opcode]?.(command) ?? Status.unknownInstruction;
    const hook = userFunctions[command.opcode - Opcode.UF0];
    if (!hook) return Status.notAvailable;
    const value = hook(command);
    return typeof value === 'number' ? result(value) : Status.ok;
  };
}

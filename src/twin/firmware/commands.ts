// The commands that work alike in direct mode and in a program.
import { calculate, divides } from '../../profile/arithmetic.js';
import { FROM_ACCUMULATOR, inMemory } from '../../profile/family.js';
import { Bank } from '../../profile/global-parameters.js';
import { MASTER_INTERRUPT } from '../../profile/interrupts.js';
import { Port, PortBank } from '../../profile/ports.js';
import { type Instruction, isUserFunction, Opcode, Operation } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import type { UserFunction } from '../api.js';
import { axisCommands } from './axis-commands.js';
import { coordinateCommands } from './coordinate-commands.js';
import { globalCommands } from './global-commands.js';
import { type Handler, type Handlers, result } from './handler.js';
import { motionCommands } from './motion-commands.js';
import type { Needs, Parts } from './parts.js';
import { portReader } from './reads.js';

function portCommands(parts: Needs<'profile' | 'clock' | 'world' | 'ram' | 'interpreter'>): Handlers {
  const { profile, clock, ram, interpreter } = parts;
  const outputs = profile.ports.filter(({ bank, port }) => bank === PortBank.outputs && port !== Port.all);
  return {
    [Opcode.SIO]: ({ type: port, motor: bank, value }) => {
      if (bank !== PortBank.outputs) return Status.badValue;
      if (!profile.port(port, bank)) return Status.badType;
      const level = value === FROM_ACCUMULATOR ? interpreter.state.accumulator : value;
      if (port === Port.all) ram.outputs = level & ((1 << outputs.length) - 1);
      else ram.outputs = level === 0 ? ram.outputs & ~(1 << port) : ram.outputs | (1 << port);
      return Status.ok;
    },
    [Opcode.GIO]: ({ type: port, motor: bank }) => {
      if (bank > PortBank.outputs) return Status.badValue;
      return profile.port(port, bank) ? result(portReader(parts, port, bank)(clock.nowUs)) : Status.badType;
    },
  };
}

function arithmeticCommands({ log, interpreter }: Needs<'log' | 'interpreter'>): Handlers {
  const { state } = interpreter;
  const calculateWith = (operation: number, operand: number): number => {
    if (operand !== 0 || !divides(operation))
      interpreter.setAccumulator(calculate(operation, state.accumulator, operand));
    else log.raise('division-by-zero', 'division by 0 leaves the accumulator as it was');
    return Status.ok;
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
    else if (profile.interrupt(type)) interrupts.enable(type, opcode === Opcode.EI);
    else return Status.badType;
    return Status.ok;
  };
  return {
    [Opcode.EI]: enable,
    [Opcode.DI]: enable,
    [Opcode.VECT]: ({ type, value }) => {
      if (!profile.interrupt(type)) return Status.badType;
      if (!inMemory(value)) return Status.badValue;
      interrupts.setVector(type, value);
      return Status.ok;
    },
  };
}

const INWARD: readonly number[] = [Opcode.GAP, Opcode.GGP, Opcode.GIO, Opcode.GCO, Opcode.CALC, Opcode.CALCX];

function actsOutside({ opcode, motor }: Instruction): boolean {
  return !INWARD.includes(opcode) && !((opcode === Opcode.SGP || opcode === Opcode.AGP) && motor === Bank.variables);
}

export function commandHandler(parts: Parts, userFunctions: readonly (UserFunction | undefined)[]): Handler {
  const { log } = parts;
  // biome-ignore format: a table
  const groups = [
    motionCommands, axisCommands, globalCommands, coordinateCommands, portCommands, arithmeticCommands, interruptCommands,
  ];
  const handlers: Handlers = Object.assign([], ...groups.map((group) => group(parts)));
  return (command) => {
    if (log.onActivity && actsOutside(command)) log.noteInstruction(command);
    if (!isUserFunction(command.opcode)) return handlers[command.opcode]?.(command) ?? Status.unknownInstruction;
    const hook = userFunctions[command.opcode - Opcode.UF0];
    if (!hook) return Status.notAvailable;
    const value = hook(command);
    return typeof value === 'number' ? result(value) : Status.ok;
  };
}

// One program cell, of any kind: jumps, calls, waits, the end, and the commands that work in direct mode too.
import { inMemory, PROGRAM_CELLS, STACK_DEPTH } from '../../profile/family.js';
import { formatInstruction, type Instruction, Opcode, WaitEvent } from '../../protocol/instructions.js';
import { Status, statusText } from '../../protocol/status.js';
import { CLEARED_FLAGS, CONDITION_FLAGS } from './flags.js';
import { type Handler, succeeded, UNCHANGED } from './handler.js';
import type { Needs } from './parts.js';
import { checkBlockedWait, checkEnd, checkReturnFromHandler, checkWait } from './program-traps.js';

export type FlowParts = Needs<'profile' | 'clock' | 'log' | 'axes' | 'ram' | 'eeprom' | 'interpreter'>;
/** Moves the program counter itself if it succeeds, and gives a status or UNCHANGED. */
type Flow = (parts: FlowParts, cell: Instruction, perform: Handler) => number;

const REFUSALS: Readonly<Record<number, string>> = {
  [Status.badType]: 'it has no such parameter, port or type, or does not allow this instruction for it',
  [Status.badValue]: 'it has no such motor or bank, or the value is not allowed',
  [Status.eepromLocked]: 'its EEPROM is locked',
  [Status.notAvailable]: 'no user function is installed',
};

function next({ interpreter }: FlowParts): number {
  interpreter.state.pc++;
  return Status.ok;
}

function skip(parts: FlowParts, code: 'stack-overflow' | 'stack-underflow' | 'stray-reti', message: string): number {
  parts.log.raise(code, `${message}, so it is skipped`);
  next(parts);
  return UNCHANGED;
}

function jump({ interpreter, log }: FlowParts, address: number): number {
  if (inMemory(address)) interpreter.state.pc = address;
  else {
    const message = `address ${address} is outside the ${PROGRAM_CELLS} cells of program memory, so the program stops`;
    log.raise('jump-outside', message);
    interpreter.stop();
  }
  return Status.ok;
}

const command: Flow = (parts, cell, perform) => {
  const outcome = perform(cell);
  if (typeof outcome !== 'number') parts.interpreter.setAccumulator(outcome.value);
  else if (outcome !== Status.ok && outcome !== UNCHANGED) return outcome;
  next(parts);
  return succeeded(outcome === UNCHANGED);
};

const jumpTo: Flow = (parts, { value }) => jump(parts, value);

const call: Flow = (parts, { opcode, value }) => {
  const { stack, pc } = parts.interpreter.state;
  if (stack.length === STACK_DEPTH) {
    const mnemonic = opcode === Opcode.CSUB ? 'CSUB' : 'CALL';
    return skip(parts, 'stack-overflow', `${mnemonic} needs a place on the stack, but all ${STACK_DEPTH} are in use`);
  }
  if (inMemory(value)) stack.push(pc + 1);
  return jump(parts, value);
};

function conditional(flow: Flow): Flow {
  return (parts, cell, perform) => {
    const condition = CONDITION_FLAGS[cell.type];
    if (!condition) return Status.badType;
    const anySet = (parts.interpreter.state.flags & condition.mask) !== 0;
    return anySet === Boolean(condition.inverted) ? next(parts) : flow(parts, cell, perform);
  };
}

/** For an instruction that only some modules have. */
function extended(flow: Flow): Flow {
  return (parts, cell, perform) =>
    parts.profile.instruction(cell.opcode) ? flow(parts, cell, perform) : Status.unknownInstruction;
}

const FLOWS = Object.assign<Flow[], Record<number, Flow>>(Array(256).fill(command), {
  [Opcode.COMP]: (parts, { value }) => {
    parts.interpreter.compare(parts.interpreter.state.accumulator, value);
    return next(parts);
  },
  [Opcode.JA]: jumpTo,
  [Opcode.JC]: conditional(jumpTo),
  [Opcode.CSUB]: call,
  [Opcode.CALL]: extended(conditional(call)),
  [Opcode.DJNZ]: extended((parts, { type, value }) => {
    const { variables } = parts.ram;
    variables[type] = (variables[type] as number) - 1;
    return variables[type] === 0 ? next(parts) : jump(parts, value);
  }),
  [Opcode.RST]: extended((parts, { value }) => {
    parts.interpreter.clearRegisters();
    return jump(parts, value);
  }),
  [Opcode.RSUB]: (parts) => {
    const address = parts.interpreter.state.stack.pop();
    if (address === undefined) return skip(parts, 'stack-underflow', 'RSUB has nothing to return to');
    parts.interpreter.state.pc = address;
    return Status.ok;
  },
  [Opcode.RETI]: (parts) => {
    const { interpreter } = parts;
    if (!interpreter.state.inHandler) return skip(parts, 'stray-reti', 'RETI is reached outside an interrupt handler');
    checkReturnFromHandler(parts);
    interpreter.returnFromHandler();
    checkBlockedWait(parts);
    return Status.ok;
  },
  [Opcode.WAIT]: (parts, cell) => {
    if (cell.type !== WaitEvent.TICKS && cell.motor >= parts.axes.length) return Status.badValue;
    if (cell.type > WaitEvent.RFS) return Status.badType;
    parts.log.noteInstruction(cell);
    parts.interpreter.wait(cell);
    checkWait(parts, cell);
    // Whether a motor that moves is on its target depends on the instant.
    return succeeded(cell.type !== WaitEvent.POS || parts.axes[cell.motor]?.parts.ramp.segment.direction === 0);
  },
  [Opcode.STOP]: (parts, cell) => {
    parts.log.noteInstruction(cell);
    checkEnd(parts);
    parts.interpreter.end();
    return Status.ok;
  },
  [Opcode.CLE]: (parts, { type }) => {
    if (CLEARED_FLAGS[type] === undefined) return Status.badType;
    parts.interpreter.clearFlags(CLEARED_FLAGS[type]);
    return next(parts);
  },
});

/**
 * Gives true only if the instruction has changed nothing, in the sense of UNCHANGED.
 * Assumed: an instruction that fails is skipped, and an empty cell stops the program.
 */
export function executeCell(parts: FlowParts, address: number, perform: Handler): boolean {
  const cell = parts.eeprom.cell(address);
  if (cell.opcode === 0) {
    parts.log.raise('empty-cell', 'the program reached an empty cell of the program memory, and stopped');
    checkEnd(parts);
    parts.interpreter.stop();
    return false;
  }
  parts.clock.instructions++;
  const status = (FLOWS[cell.opcode] as Flow)(parts, cell, perform);
  if (status === Status.ok || status === UNCHANGED) return status === UNCHANGED;
  next(parts);
  const { profile, log } = parts;
  const skipped = `${formatInstruction(cell)}, and skips it`;
  const cause = `${REFUSALS[status] ?? statusText(status)} (status ${status})`;
  if (status !== Status.unknownInstruction)
    log.raise('instruction-failed', `the ${profile.name} refuses ${skipped}: ${cause}`);
  else log.raise('unknown-instruction', `the ${profile.name} cannot execute ${skipped}`);
  return true;
}

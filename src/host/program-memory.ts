// Storing a program in a module, and reading it out.
import { PROGRAM_CELLS } from '../profile/family.js';
import type { Profile } from '../profile/profile.js';
import { whyTooLong } from '../profile/program-length.js';
import { Control, FIRST_CONTROL_OPCODE } from '../protocol/control.js';
import type { Instruction } from '../protocol/instructions.js';
import { formatInstruction, instruction, instructionSpec, sameInstruction } from '../protocol/instructions.js';
import type { Program } from '../protocol/program.js';
import { isErrorStatus, Status } from '../protocol/status.js';
import { InputError } from '../text/input-error.js';
import { AbortError, HostError, OutcomeUnknownError, StatusError, VerifyError } from './errors.js';
import { sendUnchecked } from './line/send-unchecked.js';
import type { Session } from './session.js';
import { checkedCommand } from './values.js';

export const END_MARK = instruction(0);
/** What a cell that was never written may hold in a real EEPROM. */
const ERASED = instruction(0xff, 0xff, 0xff, -1);

export interface UploadOptions {
  signal?: AbortSignal;
  /** Whether to read every instruction back. Default: true. */
  verify?: boolean;
  onProgress?: (phase: 'store' | 'verify', done: number, total: number) => void;
}

export interface ReadOutOptions {
  signal?: AbortSignal;
  /** Reads all 2048 cells, and so finds routines that were stored apart from the program. */
  all?: boolean;
  onProgress?: (done: number) => void;
}

/** The module left download mode, so it ran an instruction that was meant to be stored. */
export class ExecutedError extends HostError {}

export function checkedCells(profile: Profile, program: Program): Instruction[] {
  const { instructions } = program;
  if ('ok' in program && !program.ok) throw new InputError('the program has errors, so it cannot be stored');
  if (instructions.length === 0) throw new InputError('the program has no instructions');
  const tooLong = whyTooLong(profile, program);
  if (tooLong) throw new InputError(tooLong);
  return instructions.map((cell, address) => {
    if (cell.opcode < FIRST_CONTROL_OPCODE) return checkedCommand(cell);
    throw new InputError(
      `${formatInstruction(cell)} at address ${address} is a control command, which would run at once`,
    );
  });
}

export async function readCell(session: Session, address: number): Promise<Instruction> {
  const command = instruction(Control.readCell, 0, 0, address);
  const { cell, status } = await session.send(command);
  if (cell) return cell;
  if (status === Status.notAvailable) throw new HostError(`the program of ${session.where} is read-protected`);
  throw new StatusError(session.where, command, status);
}

/** Writes in any order. After a lost reply the download pointer is unknown, so it is set again. */
async function storeCells(
  session: Session,
  cells: readonly (readonly [address: number, cell: Instruction])[],
  onStored: (done: number) => void,
): Promise<void> {
  let pointer: number | undefined;
  for (const [done, [address, cell]] of cells.entries()) {
    for (let tries = 0; pointer !== address + 1; tries++) {
      if (session.stopped) throw new AbortError();
      if (pointer !== address) await session.execute(Control.startDownload, 0, 0, address);
      const answer = await session.sendAsIs(cell).catch((error: unknown) => {
        if (error instanceof OutcomeUnknownError && tries < session.link.retries) return undefined;
        throw error;
      });
      pointer = answer && address + 1;
      if (!answer || answer.status === Status.stored) continue;
      if (isErrorStatus(answer.status)) throw new StatusError(session.where, cell, answer.status);
      throw new ExecutedError(`${session.where} left download mode, and executed ${formatInstruction(cell)}`);
    }
    onStored(done + 1);
  }
}

/** Goes out at once if need be, so that it also reaches a module whose replies do not reach us. */
async function endDownload(session: Session): Promise<void> {
  await session
    .with()
    .execute(Control.endDownload)
    .catch(async (error: unknown) => {
      await sendUnchecked(session.link, [instruction(Control.endDownload)]).catch(() => {});
      throw error;
    });
}

/** Nobody else may talk to the module meanwhile: it would store their commands too. */
export function writeCells(
  caller: Session,
  cells: readonly (readonly [address: number, cell: Instruction])[],
  onStored: (done: number) => void = () => {},
): Promise<void> {
  return caller.exclusively(async (session) => {
    await storeCells(session, cells, onStored).catch(async (error: unknown) => {
      await endDownload(session).catch(() => {});
      throw error;
    });
    await endDownload(session);
  });
}

/** Reads no further than the first cell that differs. `onSame` hears how many were equal so far. */
export async function firstDifference(
  session: Session,
  cells: readonly Instruction[],
  onSame?: (count: number) => void,
): Promise<{ address: number; found: Instruction; expected: Instruction } | undefined> {
  for (const [address, expected] of cells.entries()) {
    const found = await readCell(session, address);
    if (!sameInstruction(found, expected)) return { address, found, expected };
    onSame?.(address + 1);
  }
  return undefined;
}

export async function verify(session: Session, program: Program, { onProgress }: UploadOptions): Promise<void> {
  const cells = checkedCells(session.profile, program);
  const difference = await firstDifference(session, cells, (count) => onProgress?.('verify', count, cells.length));
  if (!difference) return;
  const { address, found, expected } = difference;
  throw new VerifyError(
    `cell ${address} of ${session.where} holds ${formatInstruction(found)}, and the program has ${formatInstruction(expected)}`,
  );
}

export const isEmpty = (cell: Instruction): boolean => sameInstruction(cell, END_MARK) || sameInstruction(cell, ERASED);

/** Up to the first empty cell that no jump leads past. */
export async function readOut(session: Session, { all = false, onProgress }: ReadOutOptions): Promise<Program> {
  const instructions: Instruction[] = [];
  let farthest = all ? PROGRAM_CELLS : 0;
  for (let address = 0; address < PROGRAM_CELLS; address++) {
    const cell = await readCell(session, address);
    if (isEmpty(cell) && address >= farthest) break;
    const jumps = instructionSpec(cell.opcode)?.operands.some((operand) => operand.refersTo === 'address');
    if (jumps && cell.value < PROGRAM_CELLS) farthest = Math.max(farthest, cell.value);
    instructions.push(isEmpty(cell) ? END_MARK : cell);
    onProgress?.(address + 1);
  }
  return { instructions: instructions.slice(0, instructions.findLastIndex((cell) => !isEmpty(cell)) + 1) };
}

// The virtual TMCM-1180 with its machine. It does nothing until its caller advances it.
import { Interrupt } from '../profile/interrupts.js';
import { PROGRAM_CELLS } from '../profile/module.js';
import { whyTooLong } from '../profile/program-length.js';
import type { Answer } from '../protocol/frames.js';
import type { Instruction } from '../protocol/instructions.js';
import type { Program } from '../protocol/program.js';
import { Status } from '../protocol/status.js';
import type { Diagnostic, Severity } from '../text/diagnostic.js';
import { InputError } from '../text/input-error.js';
import type { Activity, EepromImage, Origin, Signal, Signals, UserFunction, Watch } from './api.js';
import { Board } from './board.js';
import { USER_FUNCTIONS } from './firmware/commands.js';
import { executeDirectly } from './firmware/direct-mode.js';
import type { Link } from './firmware/link.js';
import { powerUp } from './firmware/power-up.js';
import { digital } from './firmware/reads.js';
import { type Inspection, inspect } from './inspection.js';
import { checkRig, checkWorldChange } from './machine/check.js';
import type { Rig } from './machine/rig.js';
import type { World } from './machine/world.js';
import { copyOf, overwrite } from './plain-data.js';
import { readSignals, signalReader } from './signals.js';
import { isAtRest, WatchedAdvance } from './watched-advance.js';

export interface TwinOptions {
  /** The machine. Default: a bare motor. */
  rig?: Rig;
  /** 1 to 255: the address and CAN ID that it starts with. Default 1. */
  number?: number;
  /** For the random number of bank 0. Default: the module's number. */
  seed?: number;
  /** What an earlier twin's `eeprom()` gave. Default: the factory settings and no program. */
  eeprom?: Partial<EepromImage>;
}

/** Plain data that JSON can carry. Its content is not a file format: it fits only this version and the same rig. */
export interface Snapshot {
  readonly rig: string;
  readonly state: unknown;
}

const DEFAULT_ORIGIN: Origin = { port: 'serial', client: 0 };
const NO_WATCH: Watch = { signals: [] };
/** About 140 years; any deadline that is added to it stays an exact integer. */
const MAX_TIME_US = 2 ** 52;

function checkWhole(name: string, value: number, min: number, max: number): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  throw new InputError(`${name} is ${value}, but must be a whole number from ${min} to ${max}`);
}

function checkInstruction({ opcode, type, motor, value }: Instruction): void {
  if ((opcode & 255) === opcode && (type & 255) === type && (motor & 255) === motor && (value | 0) === value) return;
  for (const [name, byte] of Object.entries({ opcode, type, motor })) checkWhole(name, byte, 0, 255);
  checkWhole('value', value, -(2 ** 31), 2 ** 31 - 1);
}

export class Twin {
  readonly number: number;
  readonly rig: Readonly<Rig>;
  /** @internal Called before the reply to a direct command that stored something; false makes the status 7. */
  persist: (() => boolean) | undefined;
  /** @internal Called before each outside input takes effect, with the means to repeat it in a replay. */
  onInput: ((again: (twin: Twin) => unknown) => void) | undefined;
  readonly #board: Board;

  constructor({ rig = {}, number = 1, seed = number, eeprom }: TwinOptions = {}) {
    checkRig(rig);
    checkWhole('number', number, 1, 255);
    checkWhole('the length of the program', eeprom?.program?.length ?? 0, 0, PROGRAM_CELLS);
    this.number = number;
    this.rig = copyOf(rig) as Rig;
    this.#board = new Board(rig, number, seed, eeprom);
    powerUp(this.#board);
    this.#warnOfLevels(rig.inputs ?? {});
  }

  /** Virtual time, in microseconds since the twin was made. */
  get nowUs(): number {
    return this.#board.clock.nowUs;
  }

  /** How many instructions the program has executed. */
  get instructions(): number {
    return this.#board.clock.instructions;
  }

  /** The machine as it was last set. */
  get world(): Readonly<World> {
    return this.#board.world;
  }

  /** The traps met so far, each with the number of times. */
  get diagnostics(): Diagnostic[] {
    return this.#board.log.list();
  }

  /** Lets this many microseconds pass. Gives false if the watch ended the advance. */
  advance(us: number, watch?: Watch): boolean {
    const endUs = this.#endOf(us);
    if (watch) return new WatchedAdvance(this.#board, watch).run(endUs, false);
    this.#board.advanceTo(endUs);
    return true;
  }

  /** Advances until the program has stopped and the motor rests, for `maxUs` at most. Gives whether they have. */
  runToRest(maxUs: number, watch: Watch = NO_WATCH): boolean {
    new WatchedAdvance(this.#board, watch).run(this.#endOf(maxUs), true);
    return isAtRest(this.#board);
  }

  /** A direct command, which takes no time. Gives undefined where a module sends no reply. */
  execute(command: Instruction): Answer | undefined;
  /** @internal */
  execute(command: Instruction, origin: Origin | undefined): Answer | undefined;
  execute(command: Instruction, origin = DEFAULT_ORIGIN): Answer | undefined {
    checkInstruction(command);
    this.onInput?.((twin) => twin.execute(command, origin));
    const { eeprom } = this.#board;
    const { version } = eeprom;
    const answer = executeDirectly(this.#board, command, origin);
    if (eeprom.version === version || (this.persist?.() ?? true)) return answer;
    return answer && { status: Status.writeFailed, value: command.value };
  }

  /** Stops the program and puts this one in its place. Diagnostics will name its source lines. */
  load(program: Program): void {
    const tooLong = whyTooLong(program);
    if (tooLong) throw new InputError(tooLong);
    const errors = (program as { diagnostics?: readonly Diagnostic[] }).diagnostics?.filter(
      ({ severity }) => severity === 'error',
    );
    if (errors?.length) throw new InputError(errors);
    program.instructions.forEach(checkInstruction);
    const { interpreter, eeprom, ram, motion } = this.#board;
    interpreter.reset();
    interpreter.stop();
    ram.downloading = false;
    eeprom.replaceProgram(program);
    motion.update();
  }

  /** Runs the program from this address as time passes. */
  start(address = 0): void {
    checkWhole('address', address, 0, PROGRAM_CELLS - 1);
    this.onInput?.((twin) => twin.start(address));
    this.#board.interpreter.runFrom(address);
    this.#board.interpreter.poll();
  }

  /** Changes the machine: inputs, load, supply, forced switches, faults, step pulses. */
  set(change: Partial<World>): void {
    checkWorldChange(change);
    this.onInput?.((twin) => twin.set(change));
    const board = this.#board;
    const { world } = board;
    const { in0, in1 } = world;
    Object.assign(world, copyOf(Object.fromEntries(Object.entries(change).filter(([, value]) => value !== undefined))));
    if (digital(world.in0) !== digital(in0)) board.noteEdge(Interrupt.input0, digital(world.in0));
    if (digital(world.in1) !== digital(in1)) board.noteEdge(Interrupt.input1, digital(world.in1));
    this.#warnOfLevels(change);
    board.motion.update();
    board.interpreter.poll();
  }

  /** Off and on again, in no time. The shaft stays where it is. */
  powerCycle(): void {
    this.onInput?.((twin) => twin.powerCycle());
    powerUp(this.#board);
  }

  /** One signal, with no side effect. `state` is 0 stopped, 1 running or 2 paused. */
  read(signal: Signal): number {
    return this.reader(signal)();
  }

  /** `read` with the name looked up once, for use in a Watch. */
  reader(signal: Signal): () => number {
    const board = this.#board;
    const read = signalReader(signal);
    if (!read) throw new InputError(`there is no signal "${signal}"`);
    return () => read(board, board.clock.nowUs);
  }

  signals(): Signals {
    return readSignals(this.#board);
  }

  /** What a power cycle would keep. */
  eeprom(): EepromImage {
    return this.#board.eeprom.image();
  }

  snapshot(): Snapshot {
    return { rig: JSON.stringify(this.#board.model), state: copyOf(this.#board.state) };
  }

  /** Puts everything back as it was, the time included. User functions stay as they are. */
  restore(snapshot: Snapshot): void {
    const board = this.#board;
    if (snapshot.rig !== JSON.stringify(board.model))
      throw new InputError('the snapshot is of a twin with another rig');
    overwrite(board.state, snapshot.state as Board['state']);
    board.eeprom.version++;
  }

  /** Installs UF0 to UF7, or removes one. */
  setUserFunction(number: number, userFunction: UserFunction | undefined): void {
    checkWhole('the number of a user function', number, 0, USER_FUNCTIONS - 1);
    this.#board.userFunctions[number] = userFunction;
  }

  /** @internal When something next happens, an instruction included; NEVER if nothing will. */
  get nextEventUs(): number {
    return Math.min(this.#board.eventUs, this.#board.interpreter.state.nextUs);
  }

  /** @internal Grows with each change of the EEPROM that is worth saving. */
  get eepromVersion(): number {
    return this.#board.eeprom.version;
  }

  /** @internal */
  get link(): Link {
    return this.#board.link;
  }

  /** @internal Called for the first occurrence of each diagnostic. */
  set onDiagnostic(listener: ((diagnostic: Diagnostic) => void) | undefined) {
    this.#board.log.onDiagnostic = listener;
  }

  /** @internal */
  set onActivity(listener: ((activity: Activity) => void) | undefined) {
    this.#board.onActivity = listener;
  }

  /** @internal Called when the second reply of command 138 is due. */
  set onTargetReached(listener: ((origin: Origin) => void) | undefined) {
    this.#board.link.onTargetReached = listener;
  }

  /** @internal Adds a diagnostic from outside the module, such as from its line. */
  report(code: string, severity: Severity, message: string, help?: string): void {
    this.#board.log.add(code, severity, message, help, -1);
  }

  /** @internal */
  clearDiagnostics(): void {
    this.#board.log.clear();
  }

  /** @internal */
  inspect(): Inspection {
    return inspect(this.#board);
  }

  #endOf(us: number): number {
    checkWhole('the time to advance, in microseconds,', us, 0, MAX_TIME_US - this.nowUs);
    return this.nowUs + us;
  }

  #warnOfLevels(levels: { in0?: number; in1?: number }): void {
    for (const name of ['in0', 'in1'] as const) {
      if (levels[name] === 1) this.#board.log.raise('input-level', `${name} is set to 1 of 1023, which reads as low`);
    }
  }
}

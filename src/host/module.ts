// A TMCL module at the other end of a transport. `send` suits any module; the rest knows the TMCM-1180.
import { COORDINATES, PROGRAM_CELLS, STORED_VARIABLES, USER_VARIABLES } from '../profile/family.js';
import { Bank, Setting } from '../profile/global-parameters.js';
import { DEFAULT_PROFILE } from '../profile/modules.js';
import { INT32 } from '../profile/parameter.js';
import { Port, PortBank } from '../profile/ports.js';
import type { ParameterName, Profile } from '../profile/profile.js';
import type { Scale } from '../profile/units.js';
import { MAX_STANDARD_ID } from '../protocol/can.js';
import { Control, type ProgramStateName, programStateName, ReportType, RunType } from '../protocol/control.js';
import type { Answer } from '../protocol/frames.js';
import { type Instruction, Opcode } from '../protocol/instructions.js';
import type { Program } from '../protocol/program.js';
import { InputError } from '../text/input-error.js';
import { checkedMs } from './clock.js';
import { factoryReset } from './factory-reset.js';
import { displayScale, readVersion } from './identity.js';
import { leaveAscii } from './line/ascii-mode.js';
import { type Anomaly, HostLine } from './line/host-line.js';
import type { Link } from './line/link.js';
import { fullStop } from './motion/full-stop.js';
import { home } from './motion/home.js';
import { type MoveOptions, move } from './motion/move.js';
import { rotate } from './motion/rotate.js';
import { setPosition } from './motion/set-position.js';
import type { WaitOptions } from './motion/wait.js';
import { copyParameter, writeParameter } from './parameters.js';
import { type ReadOutOptions, readOut, type UploadOptions, verify } from './program-memory.js';
import { Session } from './session.js';
import type { Transport } from './transport.js';
import { upload } from './upload.js';
import type { PhysicalUnit, Position, Quantity, Speed, WritableParameterName } from './values.js';
import { checkedCommand, readParameter, toInternal, toPhysical, wholeNumber } from './values.js';

export interface ModuleOptions {
  /** The serial address or the CAN ID. Default: 1. */
  address?: number;
  /** How long to wait for each reply. Default: 1000. */
  timeoutMs?: number;
  /** How many replies a call may miss before it gives up. Default: 3. */
  retries?: number;
  /** Hears of each fault of the line, also of those that a call recovers from. */
  onAnomaly?: (anomaly: Anomaly) => void;
  /** @internal */
  profile?: Profile;
}

export interface CallOptions {
  signal?: AbortSignal;
}

const MAX_RETRIES = 100;

export class Module {
  /** @internal */
  readonly link: Link;

  constructor(transport: Transport, options?: ModuleOptions);
  /** @internal */
  constructor(transport: Transport, options: ModuleOptions, line: HostLine);
  constructor(transport: Transport, options: ModuleOptions = {}, shared?: HostLine) {
    const { address = 1, timeoutMs = 1000, retries = 3, onAnomaly, profile = DEFAULT_PROFILE } = options;
    wholeNumber(transport.can ? 'the CAN ID' : 'the address', address, 0, transport.can ? MAX_STANDARD_ID : 0xff);
    wholeNumber('retries', retries, 0, MAX_RETRIES);
    if (checkedMs('the timeout', timeoutMs) === 0) throw new InputError('the timeout must be above 0');
    const line = shared ?? new HostLine(transport, onAnomaly);
    this.link = { profile, line, peer: line.peerAt(address), address, timeoutMs, retries };
  }

  /** It follows a change of address made through this object. Over USB it becomes the module's own. */
  get address(): number {
    return this.link.address;
  }

  /** Another module on the same line. */
  at(address: number): Module {
    const { profile, line, timeoutMs, retries } = this.link;
    return new Module(line.transport, { address, timeoutMs, retries, profile }, line);
  }

  /** Closes the line, for all of its modules. It does not stop a motor. */
  close(): Promise<void> {
    return this.link.line.close();
  }

  /** Waits on the transport's clock, which for an in-process twin lets virtual time pass. */
  sleep(ms: number, options?: CallOptions): Promise<void> {
    return this.session(options).sleep(ms);
  }

  /** Sends any command as it is. An error status is an answer here; every other method throws it. */
  async send(command: Instruction, options?: CallOptions): Promise<Answer> {
    return await this.session(options).sendAsIs(checkedCommand(command));
  }

  /** The firmware's name for itself, such as `1180V442`. */
  version(options?: CallOptions): Promise<string> {
    return readVersion(this.session(options));
  }

  /** In internal units, unless a `unit` is given. */
  async get(name: ParameterName, options?: CallOptions & { unit?: PhysicalUnit }): Promise<number> {
    const [session, spec] = [this.session(options), this.profile.parameter(name)];
    return await (options?.unit ? toPhysical(session, spec, options.unit) : readParameter(session, spec));
  }

  /** An axis parameter changes in RAM only; see `store`. */
  async set(name: WritableParameterName, value: Quantity, options?: CallOptions): Promise<void> {
    await writeParameter(this.session(options), this.profile.parameter(name), value);
  }

  /** Copies an axis parameter to the EEPROM. */
  async store(name: WritableParameterName, options?: CallOptions): Promise<void> {
    await copyParameter(this.session(options), this.profile.parameter(name), Opcode.STAP);
  }

  /** Copies an axis parameter back from the EEPROM. */
  async restore(name: WritableParameterName, options?: CallOptions): Promise<void> {
    await copyParameter(this.session(options), this.profile.parameter(name), Opcode.RSAP);
  }

  /** @internal Undefined for a module whose physical units are not known. */
  scale(options?: CallOptions): Promise<Scale | undefined> {
    return displayScale(this.session(options));
  }

  /** Resolves with the target once the motor stands there. */
  async moveTo(position: Position, options: MoveOptions = {}): Promise<number> {
    const session = this.session(options);
    return move(session, false, await microsteps(session, position), options);
  }

  /** From where the motor is at that moment. Resolves with the target once the motor stands there. */
  async moveBy(distance: Position, options: MoveOptions = {}): Promise<number> {
    const session = this.session(options);
    return move(session, true, await microsteps(session, distance), options);
  }

  async moveToCoordinate(index: number, options: MoveOptions = {}): Promise<number> {
    const session = this.session(options);
    return move(session, false, await session.execute(Opcode.GCO, coordinate(index)), options);
  }

  /** Turns until told otherwise; a negative speed turns left. Resolves as the ramp begins. */
  async rotate(speed: Speed, options?: CallOptions): Promise<void> {
    const session = this.session(options);
    await rotate(session, await toInternal(session, this.profile.parameter('targetSpeed'), speed));
  }

  /** Runs the reference search as the module is set up for it. Default timeout: 3 minutes. */
  home(options: WaitOptions = {}): Promise<void> {
    return home(this.session(options), options);
  }

  /** The full stop: program, search and motor. Resolves once the speed is 0; otherwise throws a StopError. */
  stop(): Promise<void> {
    return fullStop(this.link);
  }

  /** Gives the place where the motor stands this position, in counter and encoder. Never moves the motor. */
  async setPosition(position: Position, options?: CallOptions): Promise<void> {
    const session = this.session(options);
    await setPosition(session, await microsteps(session, position));
  }

  /** Has the module report the end of every move. Resolves with a function that ends the listening. */
  async onTargetReached(listener: () => void, options?: CallOptions): Promise<() => Promise<void>> {
    const listeners = this.link.peer.targetReachedListeners;
    const entry = (): void => listener();
    const report = (motors: number, signal?: AbortSignal): Promise<number> =>
      this.session()
        .with({ signal, repeatable: true })
        .execute(Control.reportTargetReached, ReportType.always, 0, motors);
    await report(1, options?.signal);
    listeners.add(entry);
    return async () => {
      if (listeners.delete(entry) && listeners.size === 0) await report(0);
    };
  }

  async getCoordinate(index: number, options?: CallOptions): Promise<number> {
    return this.session(options).execute(Opcode.GCO, coordinate(index));
  }

  async setCoordinate(index: number, position: Position, options?: CallOptions): Promise<void> {
    const session = this.session(options);
    await session.execute(Opcode.SCO, coordinate(index), 0, await microsteps(session, position));
  }

  /** Makes the actual position a coordinate. */
  async captureCoordinate(index: number, options?: CallOptions): Promise<void> {
    await this.session(options).execute(Opcode.CCO, coordinate(index));
  }

  async getInput(input: 0 | 1, options?: CallOptions): Promise<boolean> {
    return (await this.session(options).execute(Opcode.GIO, ...pin(this.profile, input, PortBank.digital))) !== 0;
  }

  /** 0 to 1023. */
  async getAnalogueInput(input: 0 | 1, options?: CallOptions): Promise<number> {
    return this.session(options).execute(Opcode.GIO, ...pin(this.profile, input, PortBank.analogue));
  }

  async getOutput(output: 0 | 1, options?: CallOptions): Promise<boolean> {
    return (await this.session(options).execute(Opcode.GIO, ...pin(this.profile, output, PortBank.outputs))) !== 0;
  }

  async setOutput(output: 0 | 1, on: boolean, options?: CallOptions): Promise<void> {
    await this.session(options).execute(Opcode.SIO, ...pin(this.profile, output, PortBank.outputs), on ? 1 : 0);
  }

  async getVariable(index: number, options?: CallOptions): Promise<number> {
    return this.session(options).execute(Opcode.GGP, variable(index), Bank.variables);
  }

  async setVariable(index: number, value: number, options?: CallOptions): Promise<void> {
    const checked = wholeNumber('a user variable', value, ...INT32);
    await this.session(options).execute(Opcode.SGP, variable(index), Bank.variables, checked);
  }

  /** Copies one of the variables 0 to 55 to the EEPROM. */
  async storeVariable(index: number, options?: CallOptions): Promise<void> {
    await this.session(options).execute(Opcode.STGP, variable(index, STORED_VARIABLES), Bank.variables);
  }

  async restoreVariable(index: number, options?: CallOptions): Promise<void> {
    await this.session(options).execute(Opcode.RSGP, variable(index, STORED_VARIABLES), Bank.variables);
  }

  /** Checks the program, makes the full stop, stores it from address 0 and reads it back. It does not start it. */
  upload(program: Program, options: UploadOptions = {}): Promise<void> {
    return upload(this.session(options), program, options);
  }

  /** Throws a VerifyError at the first cell that differs. */
  verify(program: Program, options: Omit<UploadOptions, 'verify'> = {}): Promise<void> {
    return verify(this.session(options), program, options);
  }

  readProgram(options: ReadOutOptions = {}): Promise<Program> {
    return readOut(this.session(options), options);
  }

  async runProgram(address = 0, options?: CallOptions): Promise<void> {
    const start = wholeNumber('a program address', address, 0, PROGRAM_CELLS - 1);
    await this.session(options).execute(Control.run, RunType.fromAddress, 0, start);
  }

  /** Goes on from the program counter. */
  async resumeProgram(options?: CallOptions): Promise<void> {
    await this.session(options).execute(Control.run, RunType.continue);
  }

  async stepProgram(options?: CallOptions): Promise<void> {
    await this.session(options).execute(Control.step);
  }

  /** The program only: the motor goes on with what it was told. */
  async stopProgram(options?: CallOptions): Promise<void> {
    await this.session(options).execute(Control.stop);
  }

  /** Stops the program, and clears its counter, stack, registers and interrupts. */
  async resetProgram(options?: CallOptions): Promise<void> {
    await this.session(options).execute(Control.reset);
  }

  async programStatus(options?: CallOptions): Promise<{ state: ProgramStateName; pc: number }> {
    const session = this.session(options);
    const state = programStateName(await session.setting(Setting.applicationStatus));
    return { state, pc: await session.setting(Setting.programCounter) };
  }

  /** Whether the stored program runs at power-up. */
  setAutostart(on: boolean, options?: CallOptions): Promise<void> {
    return this.set('autostart', on ? 1 : 0, options);
  }

  /** Switches a module that is in ASCII mode back to binary, until it next starts. */
  leaveAscii(): Promise<void> {
    return this.session().exclusively(() => leaveAscii(this.link));
  }

  /** Makes the full stop and restores the factory settings. The module restarts at address 1 and 9600 baud. */
  factoryReset(): Promise<void> {
    return factoryReset(this.link);
  }

  /** @internal */
  get profile(): Profile {
    return this.link.profile;
  }

  /** @internal */
  session(options?: CallOptions): Session {
    return Session.begin(this.link, options?.signal);
  }
}

const coordinate = (index: number): number => wholeNumber('a coordinate number', index, 0, COORDINATES - 1);
const microsteps = (session: Session, position: Position): Promise<number> =>
  toInternal(session, session.profile.parameter('targetPosition'), position);
const pin = ({ ports }: Profile, index: number, bank: number): [port: number, bank: number] => {
  const pins = ports.filter((spec) => spec.bank === bank && spec.port < Port.supply);
  return [wholeNumber('an input or output number', index, 0, pins.length - 1), bank];
};
const variable = (index: number, count = USER_VARIABLES): number =>
  wholeNumber('a variable number', index, 0, count - 1);

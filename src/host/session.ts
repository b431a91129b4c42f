// One call of the library: its commands share a signal, and know of a full stop made since the call began.
import { AxisParam } from '../profile/axis-parameters.js';
import { Bank, Setting } from '../profile/global-parameters.js';
import type { Profile } from '../profile/profile.js';
import type { Scale } from '../profile/units.js';
import {
  Control,
  DOWNLOAD_STATE,
  FIRST_CONTROL_OPCODE,
  ProgramState,
  StatusType,
  unpackStatus,
} from '../protocol/control.js';
import type { Answer } from '../protocol/frames.js';
import { formatInstruction, type Instruction, instruction, Opcode, SearchAction } from '../protocol/instructions.js';
import { isErrorStatus, Status } from '../protocol/status.js';
import { sleep } from './clock.js';
import { HostError, StatusError } from './errors.js';
import type { Link } from './line/link.js';
import { Request, type RequestOptions } from './line/request.js';

export class Session {
  readonly profile: Profile;

  constructor(
    readonly link: Link,
    private readonly options: RequestOptions,
    private readonly holdsMutex = false,
  ) {
    this.profile = link.profile;
  }

  static begin(link: Link, signal?: AbortSignal): Session {
    return new Session(link, { signal, stops: link.peer.stops });
  }

  get where(): string {
    return this.link.line.where(this.link.address);
  }

  get nowMs(): number {
    return this.link.line.clock.nowMs();
  }

  /** Whether a full stop was made since the call began. */
  get stopped(): boolean {
    return this.options.stops !== undefined && this.options.stops !== this.link.peer.stops;
  }

  /** The same session with other options. By default no signal and no stop cuts it short. */
  with(options: RequestOptions = {}): Session {
    return new Session(this.link, options, this.holdsMutex);
  }

  /** Keeps every other caller's commands away from the module until `work` is done. */
  async exclusively<Result>(work: (session: Session) => Promise<Result>, first = false): Promise<Result> {
    const { mutex } = this.link.peer;
    await mutex.lock(first, this.options.signal);
    try {
      return await work(new Session(this.link, this.options, true));
    } finally {
      mutex.unlock();
    }
  }

  /** For what a person or a download means to send: a module in download mode stores it. */
  sendAsIs(command: Instruction): Promise<Answer> {
    return this.deliver(command, false);
  }

  /** For a command that is meant to be executed. Throws rather than have it stored over the program. */
  send(command: Instruction): Promise<Answer> {
    return this.deliver(command, command.opcode < FIRST_CONTROL_OPCODE);
  }

  /** The answer, unless it is a refusal. */
  check(command: Instruction, answer: Answer): Answer {
    if (isErrorStatus(answer.status)) throw new StatusError(this.where, command, answer.status);
    return answer;
  }

  async execute(opcode: number, type = 0, motor = 0, value = 0): Promise<number> {
    const command = instruction(opcode, type, motor, value);
    return this.check(command, await this.send(command)).value;
  }

  /** For what the manual does not promise: undefined where the module refuses. */
  async tryRead(opcode: number, type: number, motor = 0): Promise<number | undefined> {
    const { status, value } = await this.send(instruction(opcode, type, motor));
    return status === Status.ok ? value : undefined;
  }

  axis(parameter: number): Promise<number> {
    return this.execute(Opcode.GAP, parameter);
  }

  async setAxis(parameter: number, value: number): Promise<void> {
    await this.execute(Opcode.SAP, parameter, 0, value);
  }

  setting(parameter: number): Promise<number> {
    return this.execute(Opcode.GGP, parameter, Bank.settings);
  }

  /** A module that has no reference search refuses the question. */
  async searching(): Promise<boolean> {
    return Boolean(await this.tryRead(Opcode.RFS, SearchAction.STATUS));
  }

  async programRuns(): Promise<boolean> {
    return (await this.tryRead(Opcode.GGP, Setting.applicationStatus)) === ProgramState.running;
  }

  /** Read anew for each call, since a program or another host may change it. */
  async scale(): Promise<Scale> {
    return {
      pulseDivisor: await this.axis(AxisParam.pulseDivisor),
      rampDivisor: await this.axis(AxisParam.rampDivisor),
      microstepResolution: await this.axis(AxisParam.microstepResolution),
    };
  }

  sleep(ms: number): Promise<void> {
    return sleep(this.link.line.clock, ms, this.options.signal);
  }

  private async deliver(command: Instruction, mustExecute: boolean): Promise<Answer> {
    const { peer } = this.link;
    const locking = this.holdsMutex ? undefined : peer.mutex.lock(false, this.options.signal);
    if (locking) await locking;
    try {
      const request = new Request(this.link, this.options);
      if (mustExecute && peer.downloading !== false) await this.refuseDownloadMode(request, command);
      const answer = await request.send(command);
      if (!mustExecute || answer.status !== Status.stored) return answer;
      throw this.downloadModeError(`it stored ${formatInstruction(command)} in its program, which is now damaged`);
    } finally {
      if (!this.holdsMutex) peer.mutex.unlock();
    }
  }

  /** Asks with a control command, since any other would be stored. */
  private async refuseDownloadMode(request: Request, command: Instruction): Promise<void> {
    const { status, value } = await request.send(instruction(Control.applicationStatus, StatusType.state));
    const downloading = status === Status.ok && unpackStatus(value).state === DOWNLOAD_STATE;
    this.link.peer.downloading = downloading;
    if (downloading) throw this.downloadModeError(`${formatInstruction(command)} was not sent, as it would be stored`);
  }

  private downloadModeError(effect: string): HostError {
    return new HostError(`${this.where} is in download mode: ${effect}. A full stop ("tmcl stop") ends that mode`);
  }
}

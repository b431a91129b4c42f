// One call of the library: its commands share a signal, and know of a full stop made since the call began.

import { Axis } from '../profile/axis-parameters.js';
import { Bank, Setting } from '../profile/global-parameters.js';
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
import { Courier, type Delivery, type Link } from './line/courier.js';

export class Session {
  /** Whether the module is reserved for this session. */
  private alone = false;

  constructor(
    readonly link: Link,
    private readonly delivery: Delivery,
  ) {}

  static begin(link: Link, signal?: AbortSignal): Session {
    return new Session(link, { signal, stops: link.peer.stops });
  }

  get where(): string {
    return this.link.channel.where(this.link.address);
  }

  get nowMs(): number {
    return this.link.channel.clock.nowMs();
  }

  /** Whether a full stop was made since the call began. */
  get stopped(): boolean {
    return this.delivery.stops !== undefined && this.delivery.stops !== this.link.peer.stops;
  }

  /** The same turn at the module, on other terms. By default no signal and no stop cuts it short. */
  with(delivery: Delivery = {}): Session {
    const session = new Session(this.link, delivery);
    session.alone = this.alone;
    return session;
  }

  /** Keeps every other caller's commands away from the module until `work` is done. */
  async exclusively<Result>(work: (session: Session) => Promise<Result>, first = false): Promise<Result> {
    const { turns } = this.link.peer;
    await turns.take(first, this.delivery.signal);
    try {
      const session = this.with(this.delivery);
      session.alone = true;
      return await work(session);
    } finally {
      turns.release();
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
      pulseDivisor: await this.axis(Axis.pulseDivisor),
      rampDivisor: await this.axis(Axis.rampDivisor),
      microstepResolution: await this.axis(Axis.microstepResolution),
    };
  }

  sleep(ms: number): Promise<void> {
    return sleep(this.link.channel.clock, ms, this.delivery.signal);
  }

  private async deliver(command: Instruction, mustExecute: boolean): Promise<Answer> {
    const { peer } = this.link;
    const turn = this.alone ? undefined : peer.turns.take(false, this.delivery.signal);
    if (turn) await turn;
    try {
      const courier = new Courier(this.link, this.delivery);
      if (mustExecute && peer.downloading !== false) await this.refuseDownloadMode(courier, command);
      const answer = await courier.deliver(command);
      if (!mustExecute || answer.status !== Status.stored) return answer;
      throw this.downloadModeError(`it stored ${formatInstruction(command)} in its program, which is now damaged`);
    } finally {
      if (!this.alone) peer.turns.release();
    }
  }

  /** Asks with a control command, since any other would be stored. */
  private async refuseDownloadMode(courier: Courier, command: Instruction): Promise<void> {
    const { status, value } = await courier.deliver(instruction(Control.applicationStatus, StatusType.state));
    const downloading = status === Status.ok && unpackStatus(value).state === DOWNLOAD_STATE;
    this.link.peer.downloading = downloading;
    if (downloading) throw this.downloadModeError(`${formatInstruction(command)} was not sent, as it would be stored`);
  }

  private downloadModeError(effect: string): HostError {
    return new HostError(`${this.where} is in download mode: ${effect}. A full stop ("tmcl stop") ends that mode`);
  }
}

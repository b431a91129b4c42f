// One call of the library: its commands share a signal, and know of a full stop made since the call began.

import { Axis } from '../profile/axis-parameters.js';
import { Bank } from '../profile/global-parameters.js';
import type { Scale } from '../profile/units.js';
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

  async send(command: Instruction): Promise<Answer> {
    const { turns } = this.link.peer;
    const turn = this.alone ? undefined : turns.take(false, this.delivery.signal);
    if (turn) await turn;
    try {
      return await new Courier(this.link, this.delivery).deliver(command);
    } finally {
      if (!this.alone) turns.release();
    }
  }

  /** The answer, if the command was carried out. */
  check(command: Instruction, answer: Answer): Answer {
    if (isErrorStatus(answer.status)) throw new StatusError(this.where, command, answer.status);
    if (answer.status !== Status.stored) return answer;
    throw new HostError(
      `${this.where} is in download mode, and stored ${formatInstruction(command)} instead of executing it. A full stop ends that mode`,
    );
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

  async searching(): Promise<boolean> {
    return (await this.execute(Opcode.RFS, SearchAction.STATUS)) !== 0;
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
}

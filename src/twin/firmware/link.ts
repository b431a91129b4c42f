// The module's side of its interfaces: addresses, ASCII mode, the heartbeats and the target-reached message.
import { AsciiSetting, BAUD_RATES, CAN_BIT_RATES } from '../../profile/global-parameters.js';
import { NEVER, type Origin, type PortName } from '../api.js';
import type { Board } from '../board.js';

/** The value of both replies to command 138. */
export const MOTOR_MASK = 1;

interface Subscription {
  client: number;
  reports: 'never' | 'once' | 'always';
}

export interface LinkState {
  /** The bit rates are taken over at power-up only. */
  baudRate: number;
  canBitRate: number;
  ascii: Record<PortName, boolean>;
  subscriptions: Record<PortName, Subscription>;
  serialHeartbeatUs: number;
  canHeartbeatUs: number;
  reportUs: number;
  nextUs: number;
}

export class Link {
  readonly state: LinkState;
  onTargetReached: ((origin: Origin) => void) | undefined;

  constructor(private readonly board: Board) {
    this.state = this.initialState();
  }

  initialState(): LinkState {
    const { asciiMode, baudRate, canBitRate } = this.board.settings.values;
    const ascii = (asciiMode & AsciiSetting.startInAscii) !== 0;
    const none = (): Subscription => ({ client: 0, reports: 'never' });
    return {
      baudRate: BAUD_RATES[baudRate] as number,
      canBitRate: CAN_BIT_RATES[canBitRate] as number,
      ascii: { serial: ascii, usb: ascii, can: false },
      subscriptions: { serial: none(), usb: none(), can: none() },
      serialHeartbeatUs: NEVER,
      canHeartbeatUs: NEVER,
      reportUs: NEVER,
      nextUs: NEVER,
    };
  }

  get address(): number {
    return this.board.settings.values.serialAddress;
  }

  get hostAddress(): number {
    return this.board.settings.values.hostAddress;
  }

  /** 0 is none. */
  get groupAddress(): number {
    return this.board.settings.values.groupAddress;
  }

  get canId(): number {
    return this.board.settings.values.canId;
  }

  /** 0 is none. */
  get canSecondaryId(): number {
    return this.board.settings.values.canSecondaryId;
  }

  get canReplyId(): number {
    return this.board.settings.values.canReplyId;
  }

  get baudRate(): number {
    return this.state.baudRate;
  }

  get canBitRate(): number {
    return this.state.canBitRate;
  }

  get telegramPauseUs(): number {
    return this.board.settings.values.telegramPause * 1000;
  }

  get asciiSetting(): number {
    return this.board.settings.values.asciiMode;
  }

  isAscii(port: PortName): boolean {
    return this.state.ascii[port];
  }

  /** CAN stays binary. */
  setAscii(port: PortName, on: boolean): void {
    this.state.ascii[port] = on && port !== 'can';
  }

  /** Starts that port's heartbeat afresh. Assumed: USB counts as serial. */
  noteCommand(port: PortName): void {
    const { serialHeartbeat, canHeartbeat } = this.board.settings.values;
    const ms = port === 'can' ? canHeartbeat : serialHeartbeat;
    const deadlineUs = ms === 0 ? NEVER : this.board.clock.nowUs + ms * 1000;
    if (port === 'can') this.state.canHeartbeatUs = deadlineUs;
    else this.state.serialHeartbeatUs = deadlineUs;
    this.schedule();
  }

  subscribe({ port, client }: Origin, reports: Subscription['reports']): void {
    this.state.subscriptions[port] = { client, reports };
    // An arrival that came before the request is not reported.
    if (reports === 'once' && this.subscribers().length === 1) this.state.reportUs = NEVER;
    this.schedule();
  }

  /** The message leaves a microsecond later, so that it follows the reply to a move of no length. */
  noteArrival(): void {
    const { serial, usb, can } = this.state.subscriptions;
    if (serial.reports === 'never' && usb.reports === 'never' && can.reports === 'never') return;
    this.state.reportUs = this.board.clock.nowUs + 1;
    this.schedule();
  }

  update(): void {
    const { state } = this;
    const { nowUs } = this.board.clock;
    const reportIsDue = state.reportUs <= nowUs;
    if (reportIsDue) state.reportUs = NEVER;
    if (state.serialHeartbeatUs <= nowUs) this.missHeartbeat('serial', 'serialHeartbeatUs');
    if (state.canHeartbeatUs <= nowUs) this.missHeartbeat('CAN', 'canHeartbeatUs');
    this.schedule();
    if (!reportIsDue) return;
    for (const [port, subscription] of this.subscribers()) {
      if (subscription.reports === 'once') subscription.reports = 'never';
      this.onTargetReached?.({ port, client: subscription.client });
    }
  }

  private subscribers(): [PortName, Subscription][] {
    return (Object.entries(this.state.subscriptions) as [PortName, Subscription][]).filter(
      ([, { reports }]) => reports !== 'never',
    );
  }

  private missHeartbeat(name: string, deadline: 'serialHeartbeatUs' | 'canHeartbeatUs'): void {
    const { motion, log, clock } = this.board;
    this.state[deadline] = NEVER;
    if (motion.ramp.segment.direction === 0 && motion.ramp.targetSpeedAt(clock.nowUs) === 0) return;
    log.raise('heartbeat', `no command came within the ${name} heartbeat, so the motor is stopped`);
    motion.search.abort();
    motion.rotate(0);
    motion.update();
  }

  private schedule(): void {
    const { state } = this;
    state.nextUs = Math.min(state.serialHeartbeatUs, state.canHeartbeatUs, state.reportUs);
  }
}

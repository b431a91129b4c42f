// The interpreter's registers and its run state: starting, stopping, waiting, and entering and leaving handlers.
// An instruction takes effect at the end of its instruction time.
import { FROM_ACCUMULATOR, TICK_US } from '../../profile/family.js';
import { ProgramState } from '../../protocol/control.js';
import { type Instruction, WaitEvent } from '../../protocol/instructions.js';
import { NEVER } from '../api.js';
import type { Axis } from '../axis/axis.js';
import type { Clock } from '../clock.js';
import { overwrite } from '../copy-state.js';
import { Flag } from './flags.js';
import type { Interrupts } from './interrupts.js';

const NOT_WAITING = -1;
const { running: RUNNING } = ProgramState;

/** What a handler interrupts, and RETI puts back. */
class Context {
  pc = 0;
  accumulator = 0;
  x = 0;
  flags = 0;
  waitingFor = NOT_WAITING;
  waitingMotor = 0;
  deadlineUs = NEVER;
}

class InterpreterState extends Context {
  mode: number = ProgramState.stopped;
  stack: number[] = [];
  inHandler = false;
  /** The address of the last WAIT in the handler that is running, or -1. */
  handlerWaitedAt = -1;
  saved = new Context();
  /** How many calls were under way when the handler began. Only debuggers read it. */
  interruptedDepth = 0;
  /** The program has ended at a STOP and has not gone on since, so the counter is one cell past that STOP. */
  ended = false;
  /** When the next instruction takes effect; NEVER while there is none under way. */
  nextUs = NEVER;
}

function copyContext(to: Context, from: Context): void {
  to.pc = from.pc;
  to.accumulator = from.accumulator;
  to.x = from.x;
  to.flags = from.flags;
  to.waitingFor = from.waitingFor;
  to.waitingMotor = from.waitingMotor;
  to.deadlineUs = from.deadlineUs;
}

export class Interpreter {
  readonly state = new InterpreterState();

  constructor(
    private readonly clock: Clock,
    private readonly interrupts: Interrupts,
    private readonly axes: readonly Axis[],
    readonly instructionUs: number,
  ) {}

  powerUp(): void {
    overwrite(this.state, new InterpreterState());
  }

  get isWaiting(): boolean {
    return this.state.waitingFor !== NOT_WAITING;
  }

  get canBeInterrupted(): boolean {
    return this.state.inHandler === false && this.state.mode === RUNNING;
  }

  /** The shutdown input acts on all axes alike. */
  get isShutDown(): boolean {
    return (this.axes[0] as Axis).motion.state.shutdown;
  }

  /** Whether a RETI would only put the registers back: no WAIT goes on, no handler follows, and none has waited. */
  get returnsPlainly(): boolean {
    const { inHandler, handlerWaitedAt, saved } = this.state;
    return (
      inHandler === true && handlerWaitedAt < 0 && saved.waitingFor === NOT_WAITING && this.interrupts.state.ready === 0
    );
  }

  /** The instruction that a person would say the program is at. After a STOP that is the STOP, not the next cell. */
  get currentAddress(): number {
    return this.state.ended ? this.state.pc - 1 : this.state.pc;
  }

  /** The zero flag mirrors the last value written to the accumulator. */
  setAccumulator(value: number): void {
    this.state.accumulator = value;
    this.setZeroFlag(value);
  }

  setZeroFlag(value: number): void {
    this.state.flags = value === 0 ? this.state.flags | Flag.zero : this.state.flags & ~Flag.zero;
  }

  compare(left: number, right: number): void {
    const others = this.state.flags & ~(Flag.equal | Flag.lower | Flag.greater);
    this.state.flags = others | (left < right ? Flag.lower : left > right ? Flag.greater : Flag.equal);
  }

  /** RST. Assumed: it leaves a handler too, and the interrupts stay as they are set up. */
  clearRegisters(): void {
    Object.assign(this.state, { accumulator: 0, x: 0, stack: [], inHandler: false });
    this.clearFlags();
  }

  /** A flag that the machine raises during a handler outlasts its RETI. */
  raiseFlag(flag: number): void {
    this.state.flags |= flag;
    if (this.state.inHandler) this.state.saved.flags |= flag;
  }

  /** Ends a WAIT whose time has come, and enters a handler that is due. Called whenever either may have changed. */
  poll(): void {
    const { state } = this;
    if (this.isWaiting) {
      const happened = this.hasHappened(state.waitingFor);
      if (happened || state.deadlineUs <= this.clock.nowUs) {
        if (!happened && state.waitingFor !== WaitEvent.TICKS) state.flags |= Flag.timeout;
        state.pc++;
        this.leaveWait();
      }
    }
    if (this.interrupts.isReady && this.canBeInterrupted) this.enterHandler(this.interrupts.take());
  }

  enterHandler(address: number): void {
    const { state } = this;
    copyContext(state.saved, state);
    state.inHandler = true;
    state.handlerWaitedAt = -1;
    state.interruptedDepth = state.stack.length;
    state.pc = address;
    if (this.isWaiting) this.leaveWait();
  }

  /** An interrupted WAIT goes on with its original deadline. */
  returnFromHandler(): void {
    const { state } = this;
    copyContext(state, state.saved);
    state.inHandler = false;
    if (this.isWaiting) state.nextUs = NEVER;
  }

  wait({ type: event, motor, value: count }: Instruction): void {
    const { state } = this;
    if (event === WaitEvent.POS && this.axes[motor]?.isOnTarget) {
      state.pc++;
      return;
    }
    const ticks = Math.max(0, count === FROM_ACCUMULATOR ? state.accumulator : count);
    state.waitingFor = event;
    state.waitingMotor = motor;
    state.deadlineUs = ticks === 0 && event !== WaitEvent.TICKS ? NEVER : this.clock.nowUs + ticks * TICK_US;
    state.nextUs = NEVER;
  }

  run(): void {
    const wasRunning = this.state.mode === ProgramState.running;
    this.state.mode = ProgramState.running;
    this.state.ended = false;
    if (!wasRunning && !this.isWaiting) this.scheduleNext();
  }

  /** Assumed: a start at an address abandons the subroutines and the handler that were under way. */
  runFrom(address: number): void {
    this.stop();
    this.state.pc = address;
    this.state.stack = [];
    this.state.inHandler = false;
    this.run();
  }

  /** A WAIT that is stopped starts afresh when the program continues. */
  stop(): void {
    this.state.mode = ProgramState.stopped;
    this.leaveWait();
  }

  /** STOP. Assumed: a host that continues the program gets the next cell. */
  end(): void {
    this.stop();
    this.state.pc++;
    this.state.ended = true;
  }

  /** Default: all. The shutdown flag comes straight back while its input is active. */
  clearFlags(flags = -1): void {
    this.state.flags &= ~flags;
    if (this.isShutDown) this.raiseFlag(Flag.shutdown);
  }

  reset(): void {
    this.powerUp();
    this.state.mode = ProgramState.reset;
    this.interrupts.reset();
    this.clearFlags();
  }

  scheduleNext(): void {
    const { state } = this;
    state.nextUs = state.mode === ProgramState.running ? this.clock.nowUs + this.instructionUs : NEVER;
  }

  private leaveWait(): void {
    this.state.waitingFor = NOT_WAITING;
    this.state.deadlineUs = NEVER;
    this.scheduleNext();
  }

  /** Assumed: once it has begun, WAIT POS does not see the motor fly through its target. */
  private hasHappened(event: number): boolean {
    const axis = event === WaitEvent.TICKS ? undefined : this.axes[this.state.waitingMotor];
    if (!axis) return false;
    if (event === WaitEvent.POS) return axis.parts.ramp.segment.direction === 0 && axis.isOnTarget;
    if (event === WaitEvent.RFS) return !axis.motion.search.active;
    const { state } = axis.parts.switches;
    return event === WaitEvent.LIMSW ? state.left + state.right > 0 : state[axis.parts.profile.referenceInput] === 1;
  }
}

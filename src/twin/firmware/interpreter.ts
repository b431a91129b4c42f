// The interpreter's registers and its run state: starting, stopping, waiting, and entering and leaving handlers.
// An instruction takes effect at the end of its instruction time.
import { FROM_ACCUMULATOR, TICK_US } from '../../profile/module.js';
import { ProgramState } from '../../protocol/control.js';
import { WaitEvent } from '../../protocol/instructions.js';
import { NEVER } from '../api.js';
import type { Board } from '../board.js';
import { overwrite } from '../plain-data.js';
import { Flag } from './flags.js';
import { executeCell } from './program-flow.js';
import { QuickLoop } from './quick-loop.js';

const NOT_WAITING = -1;

/** What a handler interrupts, and RETI puts back. */
export interface Context {
  pc: number;
  accumulator: number;
  x: number;
  flags: number;
  waitingFor: number;
  deadlineUs: number;
}

export interface InterpreterState extends Context {
  mode: number;
  stack: number[];
  inHandler: boolean;
  /** The address of the last WAIT in the handler that is running, or -1. */
  handlerWaitedAt: number;
  saved: Context;
  /** The program has ended at a STOP and has not gone on since, so the counter is one cell past that STOP. */
  ended: boolean;
  /** When the next instruction takes effect; NEVER while there is none under way. */
  nextUs: number;
}

function initialContext(): Context {
  return { pc: 0, accumulator: 0, x: 0, flags: 0, waitingFor: NOT_WAITING, deadlineUs: NEVER };
}

export function initialInterpreter(): InterpreterState {
  // biome-ignore format: spelled out, not spread, so that the object gets fixed fields
  return {
    pc: 0, accumulator: 0, x: 0, flags: 0, waitingFor: NOT_WAITING, deadlineUs: NEVER,
    mode: ProgramState.stopped, stack: [], inHandler: false, handlerWaitedAt: -1, saved: initialContext(),
    ended: false, nextUs: NEVER,
  };
}

function copyContext(to: Context, from: Context): void {
  to.pc = from.pc;
  to.accumulator = from.accumulator;
  to.x = from.x;
  to.flags = from.flags;
  to.waitingFor = from.waitingFor;
  to.deadlineUs = from.deadlineUs;
}

export class Interpreter {
  readonly state = initialInterpreter();
  private readonly quickLoop: QuickLoop;

  constructor(private readonly board: Board) {
    this.quickLoop = new QuickLoop(board, this.state);
  }

  get isWaiting(): boolean {
    return this.state.waitingFor !== NOT_WAITING;
  }

  /** The instruction that a person would say the program is at. After a STOP that is the STOP, not the next cell. */
  get currentAddress(): number {
    return this.state.ended ? this.state.pc - 1 : this.state.pc;
  }

  /** The zero flag mirrors the last value written to the accumulator. */
  setAccumulator(value: number): void {
    this.state.accumulator = value;
    this.state.flags = value === 0 ? this.state.flags | Flag.zero : this.state.flags & ~Flag.zero;
  }

  /** A flag that the machine raises during a handler outlasts its RETI. */
  raiseFlag(flag: number): void {
    this.state.flags |= flag;
    if (this.state.inHandler) this.state.saved.flags |= flag;
  }

  /** Executes what is due until `untilUs` and acts on nothing outside; it stops before anything else. */
  runQuickly(untilUs: number, showVariables: boolean): void {
    const { state, board } = this;
    const { instructionUs } = board.model;
    const done = this.quickLoop.run(
      state.nextUs,
      Math.floor((untilUs - state.nextUs) / instructionUs) + 1,
      showVariables,
    );
    state.nextUs += done * instructionUs;
    board.clock.instructions += done;
  }

  /** Executes any one instruction now, and gives the address that follows it in its flow. */
  step(): number {
    if (this.quickLoop.run(this.board.clock.nowUs, 1, false) === 0) return this.stepSlowly();
    this.board.clock.instructions++;
    this.scheduleNext();
    return this.state.pc;
  }

  /** The same for an instruction that `runQuickly` stopped before. */
  stepSlowly(): number {
    const { state, board } = this;
    this.scheduleNext();
    board.executingAddress = state.pc;
    try {
      executeCell(board, state.pc);
    } finally {
      board.executingAddress = -1;
    }
    const next = this.isWaiting ? state.pc + 1 : state.pc;
    this.poll();
    return next;
  }

  /** Ends a WAIT whose time has come, and enters a handler that is due. Called whenever either may have changed. */
  poll(): void {
    const { state } = this;
    if (this.isWaiting) {
      const happened = this.hasHappened(state.waitingFor);
      if (happened || state.deadlineUs <= this.board.clock.nowUs) {
        if (!happened && state.waitingFor !== WaitEvent.TICKS) state.flags |= Flag.timeout;
        state.pc++;
        this.leaveWait();
      }
    }
    if (state.inHandler || state.mode !== ProgramState.running || !this.board.interrupts.isReady) return;
    copyContext(state.saved, state);
    state.inHandler = true;
    state.handlerWaitedAt = -1;
    state.pc = this.board.interrupts.take();
    if (this.isWaiting) this.leaveWait();
  }

  /** An interrupted WAIT goes on with its original deadline. */
  returnFromHandler(): void {
    const { state } = this;
    copyContext(state, state.saved);
    state.inHandler = false;
    if (this.isWaiting) state.nextUs = NEVER;
  }

  wait(event: number, count: number): void {
    const { state, board } = this;
    if (event === WaitEvent.POS && board.motion.position === board.registers.acting.targetPosition) {
      state.pc++;
      return;
    }
    const ticks = Math.max(0, count === FROM_ACCUMULATOR ? state.accumulator : count);
    state.waitingFor = event;
    state.deadlineUs = ticks === 0 && event !== WaitEvent.TICKS ? NEVER : board.clock.nowUs + ticks * TICK_US;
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

  /** One instruction, at once. A WAIT takes its time, and a step during it does nothing. */
  singleStep(): void {
    this.state.mode = ProgramState.stepping;
    this.state.ended = false;
    if (!this.isWaiting) this.step();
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

  reset(): void {
    overwrite(this.state, { ...initialInterpreter(), mode: ProgramState.reset });
    this.board.interrupts.reset();
  }

  private leaveWait(): void {
    this.state.waitingFor = NOT_WAITING;
    this.state.deadlineUs = NEVER;
    this.scheduleNext();
  }

  private scheduleNext(): void {
    const { state, board } = this;
    state.nextUs = state.mode === ProgramState.running ? board.clock.nowUs + board.model.instructionUs : NEVER;
  }

  /** Assumed: once it has begun, WAIT POS does not see the motor fly through its target. */
  private hasHappened(event: number): boolean {
    if (event === WaitEvent.TICKS) return false;
    const { ramp, switches, search } = this.board.motion;
    if (event === WaitEvent.POS)
      return ramp.segment.direction === 0 && this.board.motion.position === this.board.registers.acting.targetPosition;
    if (event === WaitEvent.RFS) return !search.active;
    return switches.state.leftInput === 1 || (event === WaitEvent.LIMSW && switches.state.rightInput === 1);
  }
}

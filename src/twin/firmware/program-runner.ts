// Executes the stored program. `step` alone is the reference: it can execute every instruction, one at a time.
// `runFast` gives the same results sooner, by the fast path and by skipping the passes of a polling loop.
import { ProgramState } from '../../protocol/control.js';
import type { Watch } from '../api.js';
import { DecodedProgram } from './decoded-program.js';
import { type FastParts, FastPath, Op } from './fast-path.js';
import type { Handler } from './handler.js';
import { LoopSkipper } from './loop-skipper.js';
import { countExecution, Observation } from './observation.js';
import { executeCell, type FlowParts } from './program-flow.js';
import type { ReadableParts } from './reads.js';

export class ProgramRunner {
  readonly observation = new Observation();
  readonly skipper: LoopSkipper;
  readonly program: DecodedProgram;
  private readonly fastPath: FastPath;

  constructor(
    private readonly parts: FlowParts & FastParts & ReadableParts,
    private readonly perform: Handler,
  ) {
    this.program = new DecodedProgram(parts, this.observation);
    this.fastPath = new FastPath(parts, this.program, this.observation);
    this.skipper = new LoopSkipper(parts, this.program, this.observation);
  }

  /** Call it before each advance. */
  observe(watch: Watch | undefined): void {
    if (this.observation.update(watch, this.parts.log.onActivity)) this.noteInput();
  }

  /** The caller may have changed anything. */
  noteInput(): void {
    this.program.revision++;
    this.skipper.noteInput();
  }

  /** An event or an instruction has changed something outside the interpreter. */
  noteChange(): void {
    this.program.revision++;
    this.skipper.noteChange();
  }

  /**
   * Executes what is due until `untilUs`, with the timers' interrupts, and stops before an instruction for `step`.
   * `eventUs` is the next event of any other kind, and is later. This may move the clock, and return into a WAIT.
   */
  runFast(untilUs: number, eventUs: number): void {
    const { skipper, fastPath } = this;
    const { clock, interpreter, interrupts } = this.parts;
    const { state, instructionUs } = interpreter;
    const mayShowTicks = this.observation.samplesCommands || this.observation.breakpoints !== undefined;
    this.program.update();
    for (;;) {
      const tickUs = interrupts.state.nextUs;
      if (tickUs <= state.nextUs) {
        if (tickUs > untilUs || (mayShowTicks && this.mustShowTick())) return;
        clock.nowUs = tickUs;
        this.tick();
        continue;
      }
      if (state.nextUs > untilUs) return;
      const lastUs = tickUs > untilUs ? untilUs : tickUs - 1;
      const untilTrial = skipper.trialFrom - clock.instructions;
      if (untilTrial > 0) {
        const count = Math.min(untilTrial, (lastUs - state.nextUs) / instructionUs + 1) | 0;
        const done = fastPath.run(count);
        if (done === count || (done > 0 && this.passBreakpoint())) continue;
      } else if (this.runInTrial(lastUs, Math.min(eventUs, tickUs))) continue;
      // The fast path leaves a return into a WAIT, or into another handler, to `step`. But no watch can see one.
      if (this.program.cells[state.pc]?.op !== Op.ReturnFromHandler) return;
      clock.nowUs = state.nextUs;
      this.stepAndCount();
      if (state.deadlineUs <= untilUs) return;
    }
  }

  /** Executes any one instruction now, and gives the address that follows it in its flow. */
  step(): number {
    const { log, interpreter } = this.parts;
    const { state } = interpreter;
    const address = state.pc;
    const { changes, notes } = log;
    const commanded = this.axesCommandedBy(address);
    let changesNothing = false;
    interpreter.scheduleNext();
    log.executingAddress = address;
    try {
      changesNothing = executeCell(this.parts, address, this.perform);
    } finally {
      log.executingAddress = -1;
    }
    const next = interpreter.isWaiting ? state.pc + 1 : state.pc;
    if ((changesNothing || this.program.hasOnlyRead(address)) && log.changes === changes) {
      // A motion's troubles are put down to its last command, and the others must now take that place back.
      if (this.axesCommandedBy(address) !== commanded) this.program.revision++;
      if (log.notes === notes && !interpreter.isWaiting) this.program.noteRepeat(address);
      this.skipper.afterInstruction(address, next);
    } else this.noteChange();
    interpreter.poll();
    return next;
  }

  /** `step`, for an instruction that counts in the coverage. */
  stepAndCount(): number {
    const address = this.parts.interpreter.state.pc;
    const next = this.step();
    if (this.observation.counts) countExecution(this.observation.counts, address, next, 1);
    return next;
  }

  /** Command 130: one instruction, at once. A WAIT takes its time, and a step during it does nothing. */
  singleStep(): void {
    const { state, isWaiting } = this.parts.interpreter;
    state.mode = ProgramState.stepping;
    state.ended = false;
    if (!isWaiting) this.step();
  }

  /** A trace samples at each tick, and the caller must see a breakpoint that was reached before one. */
  private mustShowTick(): boolean {
    const { samplesCommands, breakpoints } = this.observation;
    const { interpreter } = this.parts;
    return (
      samplesCommands || (breakpoints !== undefined && !interpreter.isWaiting && breakpoints.has(interpreter.state.pc))
    );
  }

  /** Call it when nothing else is due in this microsecond. A tick ends a polling loop, but no command depends on it. */
  private tick(): void {
    const { interpreter, interrupts } = this.parts;
    this.skipper.noteChange();
    const handler = interpreter.canBeInterrupted ? interrupts.takeTick() : -1;
    if (handler >= 0) interpreter.enterHandler(handler);
    else {
      interrupts.tick();
      interpreter.poll();
    }
  }

  /** If the fast path has just stopped at a breakpoint whose condition is false, this executes its instruction. */
  private passBreakpoint(): boolean {
    const { breakpoints } = this.observation;
    if (breakpoints === undefined) return false;
    const { state, instructionUs } = this.parts.interpreter;
    const cell = this.program.cells[state.pc];
    if (!cell || cell.op === cell.ownOp) return false;
    this.parts.clock.nowUs = state.nextUs - instructionUs;
    if (breakpoints.stopsAt(cell.address)) return false;
    cell.op = cell.ownOp;
    const done = this.fastPath.run(1);
    cell.op = Op.Stop;
    return done === 1;
  }

  /** Gives false if the next instruction is one for `step`. */
  private runInTrial(untilUs: number, eventUs: number): boolean {
    const { state } = this.parts.interpreter;
    this.skipper.beforeInstruction(untilUs, eventUs);
    if (!this.skipper.isInTrial) return true;
    const address = state.pc;
    if (this.fastPath.run(1) === 0) return false;
    this.skipper.afterInstruction(address, state.pc);
    return true;
  }

  private axesCommandedBy(address: number): number {
    let count = 0;
    for (const { motion } of this.parts.axes) if (motion.state.commandAddress === address) count++;
    return count;
  }
}

// Executes the stored program: by the fast path where it can, and otherwise one cell at a time.
import { ProgramState } from '../../protocol/control.js';
import { FastPath } from './fast-path.js';
import type { Handler } from './handler.js';
import { executeCell, type FlowParts } from './program-flow.js';
import type { ReadableParts } from './reads.js';

export class ProgramRunner {
  private readonly fastPath: FastPath;

  constructor(
    private readonly parts: FlowParts & ReadableParts,
    private readonly perform: Handler,
  ) {
    this.fastPath = new FastPath(parts);
  }

  /** Executes what is due until `untilUs` and acts on nothing outside; it stops before anything else. */
  runFast(untilUs: number, showVariables: boolean): void {
    const { state, instructionUs } = this.parts.interpreter;
    if (!this.fastPath.handles(state.pc)) return;
    const due = Math.floor((untilUs - state.nextUs) / instructionUs) + 1;
    const done = this.fastPath.run(state.nextUs, due, showVariables);
    state.nextUs += done * instructionUs;
    this.parts.clock.instructions += done;
  }

  /** Executes any one instruction now, and gives the address that follows it in its flow. */
  step(): number {
    const { clock, log, interpreter } = this.parts;
    const { state } = interpreter;
    const done = this.fastPath.handles(state.pc) ? this.fastPath.run(clock.nowUs, 1, false) : 0;
    clock.instructions += done;
    interpreter.scheduleNext();
    if (done > 0) return state.pc;
    log.executingAddress = state.pc;
    try {
      executeCell(this.parts, state.pc, this.perform);
    } finally {
      log.executingAddress = -1;
    }
    const next = interpreter.isWaiting ? state.pc + 1 : state.pc;
    interpreter.poll();
    return next;
  }

  /** Command 130: one instruction, at once. A WAIT takes its time, and a step during it does nothing. */
  singleStep(): void {
    const { state, isWaiting } = this.parts.interpreter;
    state.mode = ProgramState.stepping;
    state.ended = false;
    if (!isWaiting) this.step();
  }
}

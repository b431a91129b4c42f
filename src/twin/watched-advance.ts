// Advancing under a Watch. The run is the same as without one: the watch only chooses where it pauses to look.
import type { AxisParameterName } from '../profile/axis-parameters.js';
import { ProgramState } from '../protocol/control.js';
import { NEVER, type Signal, type Watch } from './api.js';
import { reversalOf } from './axis/reversals.js';
import { splitAxis } from './axis-prefix.js';
import { bisect } from './clock.js';
import type { Firmware } from './firmware/firmware.js';
import type { Needs } from './firmware/parts.js';
import { axisParameterOf } from './signal-names.js';

const PARAMETER_BEHIND: Partial<Record<string, AxisParameterName>> = {
  encoder: 'encoderPosition',
  current: 'actualCurrent',
  stallGuard: 'loadValue',
};
const INTERPRETER_SIGNALS: readonly Signal[] = ['pc', 'accumulator', 'x'];

export function isAtRest({ interpreter, axes }: Needs<'interpreter' | 'axes'>): boolean {
  if (interpreter.state.mode === ProgramState.running) return false;
  return axes.every(({ parts: { ramp, motor } }) => ramp.segment.direction === 0 && motor.source.direction === 0);
}

export class WatchedAdvance {
  private readonly everyInstruction: boolean;
  private readonly reversals: ((nowUs: number) => number)[];

  constructor(
    private readonly firmware: Firmware,
    private readonly watch: Watch,
  ) {
    const { signals } = watch;
    this.everyInstruction =
      (watch.executed !== undefined && !watch.breakpoints) ||
      signals.some((signal) => INTERPRETER_SIGNALS.includes(signal));
    this.reversals = signals.flatMap((signal) => {
      const { axis, name } = splitAxis(signal);
      const parameter = PARAMETER_BEHIND[name] ?? axisParameterOf(firmware.profile, signal)?.name;
      const parts = firmware.axes[axis]?.parts;
      return (parameter && parts && reversalOf(parts, parameter)) ?? [];
    });
    for (const { parts } of watch.samplesCommands ? firmware.axes : []) {
      this.reversals.push((nowUs) =>
        Math.min(parts.motor.nextSteadyStepUs(nowUs), parts.motor.nextStallSpeedUs(nowUs)),
      );
    }
  }

  /** Gives false if the watch, or with `untilRest` the rest, came before `endUs`. */
  run(endUs: number, untilRest: boolean): boolean {
    const { runner } = this.firmware;
    runner.observe(this.watch);
    try {
      return this.advance(endUs, untilRest);
    } finally {
      runner.program.collectCounts();
    }
  }

  private advance(endUs: number, untilRest: boolean): boolean {
    const { firmware, watch } = this;
    const { clock } = firmware;
    const timers = firmware.interrupts.state;
    const { state } = firmware.interpreter;
    let going = this.look();
    while (going && !(untilRest && isAtRest(firmware))) {
      const { majorEventUs } = firmware;
      let lookUs = majorEventUs;
      for (const reversal of this.reversals) lookUs = Math.min(lookUs, reversal(clock.nowUs));
      const failsUs = watch.holds ? this.firstFailureUs(Math.min(endUs, lookUs - 1)) : NEVER;
      const lastUs = Math.min(endUs, failsUs - 1);
      const runUntilUs = Math.min(lastUs, lookUs - 1);
      const isDue = state.nextUs <= runUntilUs || timers.nextUs <= runUntilUs;
      if (isDue && !this.everyInstruction && this.runToBreakpoint(runUntilUs, majorEventUs)) {
        going = this.look();
        continue;
      }

      const eventUs = Math.min(lookUs, timers.nextUs, state.deadlineUs);
      if (state.nextUs < eventUs && state.nextUs <= lastUs) this.step();
      else if (eventUs <= Math.min(endUs, failsUs)) {
        this.visitAt(eventUs - 1);
        firmware.fireEvents(eventUs);
      } else {
        this.visitAt(Math.min(failsUs, endUs));
        return failsUs === NEVER;
      }
      going = this.look();
    }
    return false;
  }

  /** Runs what the watch need not see. Gives whether the program, and the time with it, came to a breakpoint. */
  private runToBreakpoint(untilUs: number, eventUs: number): boolean {
    const { watch } = this;
    const { runner, clock, interpreter } = this.firmware;
    const { nowUs, instructions } = clock;
    if (watch.samplesCommands) runner.observation.sampleCommands(!this.firmware.isStill);
    runner.runFast(untilUs, eventUs);
    const hasMoved = clock.instructions !== instructions || clock.nowUs !== nowUs;
    const hasArrived = hasMoved && !interpreter.isWaiting && watch.breakpoints?.has(interpreter.state.pc) === true;
    clock.nowUs = hasArrived ? Math.max(clock.nowUs, interpreter.state.nextUs - interpreter.instructionUs) : nowUs;
    if (hasArrived) watch.breakpoints?.arrived();
    return hasArrived;
  }

  private step(): void {
    const { watch } = this;
    const { runner, interpreter } = this.firmware;
    const { pc: address, nextUs } = interpreter.state;
    this.visitAt(nextUs);
    // A pass is skipped only if the watch would not miss anything in it.
    if (this.everyInstruction || runner.observation.samplesCommands || watch.breakpoints?.has(address))
      runner.skipper.noteChange();
    const next = runner.stepAndCount();
    watch.executed?.(address, next);
  }

  private look(): boolean {
    this.watch.visit?.();
    return this.watch.holds?.() ?? true;
  }

  private visitAt(timeUs: number): void {
    if (timeUs <= this.firmware.clock.nowUs) return;
    this.firmware.clock.nowUs = timeUs;
    this.watch.visit?.();
  }

  /** Between events every reading is a function of the time, so the clock can be moved there and back. */
  private firstFailureUs(untilUs: number): number {
    const { clock } = this.firmware;
    const { nowUs } = clock;
    const failsAt = (timeUs: number): boolean => {
      clock.nowUs = timeUs;
      try {
        return this.watch.holds?.() === false;
      } finally {
        clock.nowUs = nowUs;
      }
    };
    return untilUs > nowUs && failsAt(untilUs) ? bisect(nowUs, untilUs, failsAt) : NEVER;
  }
}

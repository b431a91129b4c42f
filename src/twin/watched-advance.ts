// Advancing under a Watch. The run is the same as without one: the watch only chooses where it pauses to look.
import type { AxisParameterName } from '../profile/axis-parameters.js';
import { ProgramState } from '../protocol/control.js';
import { NEVER, type Signal, type Watch } from './api.js';
import { fineToNextMark } from './axis/encoder.js';
import type { Motor } from './axis/motor.js';
import type { AxisParts } from './axis/parts.js';
import { distanceAhead, timeOfStepsUs } from './axis/segment.js';
import { splitAxis } from './axis-prefix.js';
import { firstTimeUs } from './clock.js';
import type { Firmware } from './firmware/firmware.js';
import type { Needs } from './firmware/parts.js';
import { axisParameterOf } from './signal-names.js';

/** When a signal next turns round although nothing happens in the twin. */
type Reversal = (axis: AxisParts, nowUs: number) => number;

/** The time at which the shaft has turned this far from where it is. */
function afterTurning(fineAhead: (motor: Motor, shaftFine: number, direction: number) => number): Reversal {
  return ({ motor }, nowUs) => {
    const { source, shaft, state, direction } = motor;
    if (!shaft.follows || direction === 0) return NEVER;
    const fine = fineAhead(motor, motor.shaftFineAt(nowUs), direction);
    return timeOfStepsUs(source, nowUs, Math.ceil(fine / state.finePerStep));
  };
}

const REVERSALS: Partial<Record<AxisParameterName, Reversal>> = {
  positionReached: ({ ramp, registers }, nowUs) => {
    const toGo = (registers.acting.targetPosition - ramp.positionAt(nowUs)) | 0;
    return timeOfStepsUs(ramp.segment, nowUs, toGo === 0 ? 1 : distanceAhead(0, ramp.segment.direction, toGo));
  },
  absoluteEncoder: afterTurning((_motor, shaftFine, direction) => fineToNextMark(shaftFine, direction, 1)),
  encoderPosition: afterTurning(({ encoder }, shaftFine, direction) => encoder.fineToWrap(shaftFine, direction)),
  externalEncoderPosition: afterTurning(
    ({ secondEncoder }, shaftFine, direction) => secondEncoder?.fineToWrap(shaftFine, direction) ?? Infinity,
  ),
};

const INTERPRETER_SIGNALS: readonly Signal[] = ['pc', 'accumulator', 'x'];

export function isAtRest({ interpreter, axes }: Needs<'interpreter' | 'axes'>): boolean {
  if (interpreter.state.mode === ProgramState.running) return false;
  return axes.every(({ parts: { ramp, motor } }) => ramp.segment.direction === 0 && motor.source.direction === 0);
}

export class WatchedAdvance {
  private readonly everyInstruction: boolean;
  private readonly showVariables: boolean;
  private readonly reversals: ((nowUs: number) => number)[];

  constructor(
    private readonly firmware: Firmware,
    private readonly watch: Watch,
  ) {
    const { signals } = watch;
    this.everyInstruction =
      watch.executed !== undefined || signals.some((signal) => INTERPRETER_SIGNALS.includes(signal));
    this.showVariables = signals.some((signal) => signal.startsWith('var'));
    this.reversals = signals.flatMap((signal) => {
      const { axis, name } = splitAxis(signal);
      const parameter = name === 'encoder' ? 'encoderPosition' : axisParameterOf(firmware.profile, signal)?.name;
      const [reversal, parts] = [parameter && REVERSALS[parameter], firmware.axes[axis]?.parts];
      return reversal && parts ? (nowUs: number) => reversal(parts, nowUs) : [];
    });
  }

  /** Gives false if the watch, or with `untilRest` the rest, came before `endUs`. */
  run(endUs: number, untilRest: boolean): boolean {
    const { firmware, watch } = this;
    const { runner, clock } = firmware;
    const { state } = firmware.interpreter;
    let going = this.look();
    while (going && !(untilRest && isAtRest(firmware))) {
      let { eventUs } = firmware;
      for (const reversal of this.reversals) eventUs = Math.min(eventUs, reversal(clock.nowUs));
      const quietUntilUs = eventUs > endUs ? endUs : eventUs - 1;
      const failsUs = watch.holds ? this.firstFailureUs(quietUntilUs) : NEVER;
      const runUntilUs = Math.min(quietUntilUs, failsUs - 1);
      if (state.nextUs <= runUntilUs && !this.everyInstruction) runner.runFast(runUntilUs, this.showVariables);

      if (state.nextUs <= runUntilUs) {
        const address = state.pc;
        this.visitAt(state.nextUs);
        const next = runner.step();
        watch.executed?.(address, next);
        going = this.look();
      } else if (failsUs !== NEVER || eventUs > endUs) {
        this.visitAt(Math.min(failsUs, endUs));
        return failsUs === NEVER;
      } else {
        this.visitAt(quietUntilUs);
        firmware.fireEvents(eventUs);
        going = this.look();
      }
    }
    return false;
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
    return untilUs > nowUs && failsAt(untilUs) ? firstTimeUs(nowUs, untilUs, failsAt) : NEVER;
  }
}

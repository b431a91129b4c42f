// Advancing under a Watch. The run is the same as without one: the watch only chooses where it pauses to look.
import { axisParameter } from '../profile/axis-parameters.js';
import { ProgramState } from '../protocol/control.js';
import { NEVER, type Signal, type Watch } from './api.js';
import type { Board } from './board.js';
import { type Encoder, fineToNextMark } from './chips/encoder.js';
import { distanceAhead, timeOfStepsUs } from './chips/segment.js';
import { firstTimeUs } from './clock.js';
import { axisParameterOf } from './signals.js';

/** When a signal next turns round although nothing happens in the twin. */
type Turn = (board: Board) => number;

/** The time at which the shaft has turned this far from where it is. */
function afterTurning(fineAhead: (encoder: Encoder, shaftFine: number, direction: number) => number): Turn {
  return ({ motion: { drive }, clock: { nowUs } }) => {
    const { source, shaft, encoder, state } = drive;
    if (!shaft.follows || source.direction === 0) return NEVER;
    const fine = fineAhead(encoder, drive.shaftFineAt(nowUs), source.direction);
    return timeOfStepsUs(source, nowUs, Math.ceil(fine / state.finePerStep));
  };
}

const TURNS = new Map<unknown, Turn>([
  [
    axisParameter('positionReached'),
    ({ motion: { ramp, position }, registers, clock }) => {
      const toGo = (registers.acting.targetPosition - position) | 0;
      return timeOfStepsUs(ramp.segment, clock.nowUs, toGo === 0 ? 1 : distanceAhead(0, ramp.segment.direction, toGo));
    },
  ],
  [
    axisParameter('absoluteEncoder'),
    afterTurning((_encoder, shaftFine, direction) => fineToNextMark(shaftFine, direction, 1)),
  ],
  [
    axisParameter('encoderPosition'),
    afterTurning((encoder, shaftFine, direction) => encoder.fineToWrap(shaftFine, direction)),
  ],
]);

const INTERPRETER_SIGNALS: readonly Signal[] = ['pc', 'accumulator', 'x'];

export function isAtRest({ interpreter, motion }: Board): boolean {
  return (
    interpreter.state.mode !== ProgramState.running &&
    motion.ramp.segment.direction === 0 &&
    motion.drive.source.direction === 0
  );
}

export class WatchedAdvance {
  private readonly everyInstruction: boolean;
  private readonly showVariables: boolean;
  private readonly turns: Turn[];

  constructor(
    private readonly board: Board,
    private readonly watch: Watch,
  ) {
    const { signals } = watch;
    this.everyInstruction =
      watch.executed !== undefined || signals.some((signal) => INTERPRETER_SIGNALS.includes(signal));
    this.showVariables = signals.some((signal) => signal.startsWith('var'));
    this.turns = signals.flatMap(
      (signal) => TURNS.get(axisParameterOf(signal === 'encoder' ? 'axis.encoderPosition' : signal)) ?? [],
    );
  }

  /** Gives false if the watch, or with `untilRest` the rest, came before `endUs`. */
  run(endUs: number, untilRest: boolean): boolean {
    const { board, watch } = this;
    const { interpreter } = board;
    const { state } = interpreter;
    let going = this.look();
    while (going && !(untilRest && isAtRest(board))) {
      let { eventUs } = board;
      for (const turn of this.turns) eventUs = Math.min(eventUs, turn(board));
      const quietUntilUs = eventUs > endUs ? endUs : eventUs - 1;
      const failsUs = watch.holds ? this.firstFailureUs(quietUntilUs) : NEVER;
      const runUntilUs = Math.min(quietUntilUs, failsUs - 1);
      if (state.nextUs <= runUntilUs && !this.everyInstruction) interpreter.runQuickly(runUntilUs, this.showVariables);

      if (state.nextUs <= runUntilUs) {
        const address = state.pc;
        this.visitAt(state.nextUs);
        const next = interpreter.step();
        watch.executed?.(address, next);
        going = this.look();
      } else if (failsUs !== NEVER || eventUs > endUs) {
        this.visitAt(Math.min(failsUs, endUs));
        return failsUs === NEVER;
      } else {
        this.visitAt(quietUntilUs);
        board.fireEvents(eventUs);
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
    if (timeUs <= this.board.clock.nowUs) return;
    this.board.clock.nowUs = timeUs;
    this.watch.visit?.();
  }

  /** Between events every reading is a function of the time, so the clock can be moved there and back. */
  private firstFailureUs(untilUs: number): number {
    const { clock } = this.board;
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

// The encoder counter with its prescaler. It follows the shaft, not the step counter.
import type { Prescaler } from '../../profile/prescalers.js';
import { type EncoderDisc, FINE_PER_TURN } from './mechanics.js';

class EncoderState {
  /** At encoder step `baseStep` the counter is `baseValue`, with its fraction. */
  baseStep = 0;
  baseValue = 0;
  valuePerStep = 0;
  clears: Prescaler['clears'] = 'never';
  /** The whole turn that the shaft was last seen in. */
  turn = 0;
}

export class Encoder {
  readonly state = new EncoderState();

  constructor(private readonly disc: EncoderDisc) {}

  /** False where the module has only an input for an encoder, and the rig has none. */
  get isFitted(): boolean {
    return this.disc.countsPerStep > 0;
  }

  /** How much the counter grows in one turn to the right. */
  get valuePerTurn(): number {
    return this.disc.steps * this.state.valuePerStep;
  }

  valueAt(shaftFine: number): number {
    return Math.floor(this.exactValueAt(shaftFine)) | 0;
  }

  setValue(shaftFine: number, value: number): void {
    this.state.baseStep = this.stepAt(shaftFine);
    this.state.baseValue = value;
  }

  setPrescaler(shaftFine: number, { factor, clears }: Prescaler): void {
    const { state } = this;
    this.setValue(shaftFine, this.exactValueAt(shaftFine));
    state.valuePerStep = this.disc.countsPerStep * factor + 0;
    state.clears = this.isFitted ? clears : 'never';
    state.turn = Math.floor(shaftFine / FINE_PER_TURN);
  }

  /** Clears the counter if the shaft has passed the encoder's zero and that was asked for. */
  follow(shaftFine: number): void {
    const { state } = this;
    if (state.clears === 'never') return;
    const turn = Math.floor(shaftFine / FINE_PER_TURN);
    if (turn === state.turn) return;
    this.setValue(Math.max(turn, state.turn) * FINE_PER_TURN, 0);
    if (state.clears === 'once') state.clears = 'never';
    state.turn = turn;
  }

  /**
   * A number of steps within which the deviation cannot pass `limit`, and at which it does if it is near.
   * `finePerStep` is 0 while the shaft is held, and negative if it is reversed.
   *
   * The deviation is a straight line plus a sawtooth of one encoder step. Far from the limit the line is enough;
   * near it, the teeth of one turn are walked.
   */
  stepsToDeviation(position: number, shaftFine: number, direction: number, finePerStep: number, limit: number): number {
    const encoderSteps = this.disc.steps;
    const tooth = Math.abs(this.state.valuePerStep) + 1;
    const stepFine = Math.abs(finePerStep);
    const drift = 1 - (finePerStep * encoderSteps * this.state.valuePerStep) / FINE_PER_TURN;
    const leadAfter = (steps: number): number =>
      direction * ((position + direction * steps - this.valueAt(shaftFine + direction * steps * finePerStep)) | 0);
    const lead = leadAfter(0);
    if (finePerStep === 0) return limit - lead + 1;
    if (limit - Math.abs(lead) > tooth) {
      const safeSteps = Math.floor((limit - Math.sign(drift) * lead - tooth) / Math.abs(drift));
      if (safeSteps > 0) return safeSteps;
    }
    let steps = 0;
    while (steps * stepFine <= FINE_PER_TURN) {
      const leadHere = leadAfter(steps);
      if (Math.abs(leadHere) > limit) return steps;
      const fine = shaftFine + direction * steps * finePerStep;
      const toNextTooth = Math.ceil(fineToNextMark(fine, direction * Math.sign(finePerStep), encoderSteps) / stepFine);
      if (limit - leadHere + 1 < toNextTooth) return steps + limit - leadHere + 1;
      steps += toNextTooth;
    }
    return drift === 0 ? Infinity : steps;
  }

  /** How far the shaft can turn until the counter wraps round its 32 bits. */
  fineToWrap(shaftFine: number, direction: number): number {
    const { valuePerStep } = this.state;
    if (valuePerStep === 0) return Infinity;
    const exact = this.exactValueAt(shaftFine);
    const value = this.valueAt(shaftFine) + exact - Math.floor(exact);
    const room = (2 ** 31 - direction * Math.sign(valuePerStep) * value) / Math.abs(valuePerStep);
    const step = this.stepAt(shaftFine) + (direction > 0 ? Math.ceil(room) : -Math.floor(room));
    const edgeFine = firstFineOf(step, this.disc.steps);
    return direction > 0 ? edgeFine - shaftFine : shaftFine - edgeFine + 1;
  }

  private stepAt(shaftFine: number): number {
    return markAt(shaftFine, this.disc.steps);
  }

  private exactValueAt(shaftFine: number): number {
    const { baseValue, baseStep, valuePerStep } = this.state;
    return baseValue + (this.stepAt(shaftFine) - baseStep) * valuePerStep;
  }
}

/** Which of `marksPerTurn` equal sectors the angle is in, counting on over the turns. */
export function markAt(fine: number, marksPerTurn: number): number {
  return Math.floor((fine * marksPerTurn) / FINE_PER_TURN);
}

function firstFineOf(mark: number, marksPerTurn: number): number {
  return Math.ceil((mark * FINE_PER_TURN) / marksPerTurn);
}

/** How far it is until `markAt` changes. */
export function fineToNextMark(fine: number, direction: number, marksPerTurn: number): number {
  const mark = markAt(fine, marksPerTurn);
  return Math.max(
    1,
    direction > 0 ? firstFineOf(mark + 1, marksPerTurn) - fine : fine - firstFineOf(mark, marksPerTurn) + 1,
  );
}

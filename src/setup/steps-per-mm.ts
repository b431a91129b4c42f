// The constant with which a program writes its distances in millimetres.
import { FULL_STEPS_PER_TURN } from '../profile/family.js';
import { microstepsPerTurn } from '../profile/units.js';
import type { ProposedConstant } from './proposal.js';

export const stepsPerMmName = (axis: number): string => (axis === 0 ? 'StepsPerMm' : `StepsPerMmAxis${axis}`);

export function stepsPerMm(axis: number, microstepResolution: number, leadMm: number): ProposedConstant {
  return {
    name: stepsPerMmName(axis),
    expression: `${FULL_STEPS_PER_TURN} * ${2 ** microstepResolution} / ${leadMm}`,
    value: microstepsPerTurn(microstepResolution) / leadMm,
    remark: 'full steps a turn * microsteps / mm a turn',
  };
}

/** A program's own expression for the constant, changed to fit other microsteps. */
export function rescaleStepsPerMm(expression: string, fromResolution: number, toResolution: number): string {
  const [from, to] = [2 ** fromResolution, 2 ** toResolution];
  const ours = new RegExp(`^(${FULL_STEPS_PER_TURN} \\* )${from}(?= / [\\d.]+$)`);
  if (ours.test(expression)) return expression.replace(ours, (_, start) => `${start}${to}`);
  return `(${expression}) ${to > from ? `* ${to / from}` : `/ ${from / to}`}`;
}

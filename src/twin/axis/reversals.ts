// The axis parameters that change while nothing happens in the twin. Most go one way only until the next event.
import type { AxisParameterName } from '../../profile/axis-parameters.js';
import { NEVER } from '../api.js';
import { fineToNextMark } from './encoder.js';
import type { Motor } from './motor.js';
import type { AxisParts } from './parts.js';
import { distanceAhead, timeOfStepsUs } from './segment.js';

/** When a value next turns round or jumps. */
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

const never: Reversal = () => NEVER;

const atCoolStep: Reversal = ({ motor }, nowUs) => motor.nextSteadyStepUs(nowUs);

const REVERSALS: Partial<Record<AxisParameterName, Reversal>> = {
  actualPosition: never,
  targetSpeed: never,
  actualSpeed: never,
  actualAcceleration: never,
  driverFlags: never,
  actualCurrent: atCoolStep,
  loadValue: atCoolStep,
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

/** Undefined for a parameter that only an event or a command can change. */
export function reversalOf(axis: AxisParts, name: AxisParameterName): ((nowUs: number) => number) | undefined {
  const reversal = REVERSALS[name];
  return reversal && ((nowUs) => reversal(axis, nowUs));
}

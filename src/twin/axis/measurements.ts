// The axis parameters that are measured and not stored, as functions of the time that change nothing.
import type { AxisParameterName } from '../../profile/axis-parameters.js';
import type { Reader } from '../clock.js';
import { markAt } from './encoder.js';
import type { AxisParts } from './parts.js';
import { speedAt } from './segment.js';

export type Measurements = Partial<Record<AxisParameterName, Reader>>;

export function measurementsOf({ profile, ramp, motor, switches, registers }: AxisParts): Measurements {
  const angleSteps = profile.builtInEncoder?.steps ?? 1;
  const isAccelerationSigned = profile.parameter('actualAcceleration').min < 0;
  return {
    actualPosition: (timeUs) => ramp.positionAt(timeUs),
    targetSpeed: (timeUs) => (ramp.inVelocityMode ? registers.written.targetSpeed : ramp.targetSpeedAt(timeUs)),
    actualSpeed: (timeUs) => ramp.speedAt(timeUs),
    positionReached: (timeUs) => Number(ramp.positionAt(timeUs) === registers.acting.targetPosition),
    referenceSwitch: () => switches.state[profile.referenceInput],
    rightSwitch: () => switches.state.right,
    leftSwitch: () => switches.state.left,
    actualAcceleration: (timeUs) => {
      const { slope, decay, direction } = ramp.segment;
      const share = decay > 0 ? (decay * speedAt(ramp.segment, timeUs)) / ramp.state.limits.slew : Number(slope !== 0);
      const sign = isAccelerationSigned ? direction * (decay > 0 ? -1 : Math.sign(slope)) : 1;
      return (sign * Math.round(share * ramp.acceleration)) | 0;
    },
    actualCurrent: (timeUs) => motor.levelAt(timeUs),
    loadValue: (timeUs) => motor.readingAt(timeUs),
    driverFlags: (timeUs) =>
      motor.driver.flagsAt(timeUs, motor.source.direction !== 0 && motor.readingAt(timeUs) === 0),
    encoderPosition: (timeUs) => motor.encoder.valueAt(motor.shaftFineAt(timeUs)),
    externalEncoderPosition: (timeUs) => motor.secondEncoder?.valueAt(motor.shaftFineAt(timeUs)) ?? 0,
    absoluteEncoder: (timeUs) => markAt(motor.shaftFineAt(timeUs), angleSteps) & (angleSteps - 1),
  };
}

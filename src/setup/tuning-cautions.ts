// Settings of stallGuard2 and coolStep that a module accepts, and that do harm together.
import { AxisParam, type AxisParameterName } from '../profile/axis-parameters.js';

/** Each caution is a whole sentence or two. `setting` gives undefined for a value that is not known. */
export function tuningCautions(setting: (name: AxisParameterName) => number | undefined): string[] {
  if (!setting('coolStepThresholdSpeed') || setting('slowRunCurrent') !== 0) return [];
  return [
    'The slow run current is 0, so below the coolStep threshold speed the motor has almost no torque and can lose steps. ' +
      `Set the slow run current (SAP ${AxisParam.slowRunCurrent}), usually to the run current.`,
  ];
}

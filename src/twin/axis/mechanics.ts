// The machine on one axis: its rig with the defaults filled in, and its positions in the unit that the twin counts in.
import { FULL_STEPS_PER_TURN } from '../../profile/family.js';
import type { Profile } from '../../profile/profile.js';
import type { Rig } from '../rig.js';

/** The shaft is counted in fine steps, the driver's finest microstep, so that every comparison is exact. */
export const FINE_PER_FULL_STEP = 256;
export const FINE_PER_TURN = FINE_PER_FULL_STEP * FULL_STEPS_PER_TURN;

/** What the machine lacks lies at infinity. */
export interface Mechanics {
  startFine: number;
  leftSwitchFine: number;
  rightSwitchFine: number;
  referenceFromFine: number;
  referenceToFine: number;
  hysteresisFine: number;
  leftStopFine: number;
  rightStopFine: number;
  inertiaKgm2: number;
  /** At `fullScaleAmperes`. */
  holdingTorqueNm: number;
  fullScaleAmperes: number;
  pullOut: number;
  unloadedReading: number;
  readingPerThreshold: number;
  /** Positions that the encoder tells apart in a turn, and the counts that each is worth. */
  encoderSteps: number;
  countsPerEncoderStep: number;
}

const fine = (turns: number): number => Math.round(turns * FINE_PER_TURN) + 0;

export function mechanicsOf(profile: Profile, { switches = {}, hardStops = {}, ...rig }: Rig): Mechanics {
  const { motor, builtInEncoder = { steps: 1, counts: 0 } } = profile;
  const external = rig.encoder?.counts;
  return {
    startFine: fine(rig.startTurns ?? 0),
    leftSwitchFine: fine(switches.leftTurns ?? -Infinity),
    rightSwitchFine: fine(switches.rightTurns ?? Infinity),
    referenceFromFine: fine(switches.referenceTurns?.[0] ?? Infinity),
    referenceToFine: fine(switches.referenceTurns?.[1] ?? -Infinity),
    hysteresisFine: fine(switches.hysteresisTurns ?? 0),
    leftStopFine: fine(hardStops.leftTurns ?? -Infinity),
    rightStopFine: fine(hardStops.rightTurns ?? Infinity),
    inertiaKgm2: motor.inertiaKgm2 + (rig.load?.inertiaKgm2 ?? 0),
    holdingTorqueNm: rig.motor?.holdingTorqueNm ?? motor.holdingTorqueNm,
    fullScaleAmperes: profile.fullScaleAmperes,
    pullOut: rig.motor?.pullOut ?? motor.pullOut,
    unloadedReading: rig.stallGuard?.unloaded ?? 600,
    readingPerThreshold: rig.stallGuard?.perThreshold ?? 10,
    encoderSteps: external ?? builtInEncoder.steps,
    countsPerEncoderStep: external === undefined ? builtInEncoder.counts / builtInEncoder.steps : 1,
  };
}

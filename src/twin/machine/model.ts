// A rig with its defaults filled in and its positions in the unit that the twin counts in.
import { ENCODER_COUNTS, ENCODER_STEPS, FULL_STEPS_PER_TURN } from '../../profile/module.js';
import type { Rig } from './rig.js';
import type { World } from './world.js';

/** The shaft is counted in fine steps, the driver's finest microstep, so that every comparison is exact. */
export const FINE_PER_FULL_STEP = 256;
export const FINE_PER_TURN = FINE_PER_FULL_STEP * FULL_STEPS_PER_TURN;

const ROTOR_INERTIA_KGM2 = 2.7e-4;

/** What the machine lacks lies at infinity. */
export interface Model {
  startFine: number;
  leftSwitchFine: number;
  rightSwitchFine: number;
  referenceFromFine: number;
  referenceToFine: number;
  hysteresisFine: number;
  leftStopFine: number;
  rightStopFine: number;
  inertiaKgm2: number;
  holdingTorqueNm: number;
  pullOut: number;
  unloadedReading: number;
  readingPerThreshold: number;
  /** Positions that the encoder tells apart in a turn, and the counts that each is worth. */
  encoderSteps: number;
  countsPerEncoderStep: number;
  instructionUs: number;
}

const fine = (turns: number): number => Math.round(turns * FINE_PER_TURN) + 0;

export function modelOf({ switches = {}, hardStops = {}, ...rig }: Rig): Model {
  const counts = rig.encoder?.counts;
  return {
    startFine: fine(rig.startTurns ?? 0),
    leftSwitchFine: fine(switches.leftTurns ?? -Infinity),
    rightSwitchFine: fine(switches.rightTurns ?? Infinity),
    referenceFromFine: fine(switches.referenceTurns?.[0] ?? Infinity),
    referenceToFine: fine(switches.referenceTurns?.[1] ?? -Infinity),
    hysteresisFine: fine(switches.hysteresisTurns ?? 0),
    leftStopFine: fine(hardStops.leftTurns ?? -Infinity),
    rightStopFine: fine(hardStops.rightTurns ?? Infinity),
    inertiaKgm2: ROTOR_INERTIA_KGM2 + (rig.load?.inertiaKgm2 ?? 0),
    holdingTorqueNm: rig.motor?.holdingTorqueNm ?? 7,
    pullOut: rig.motor?.pullOut ?? 36,
    unloadedReading: rig.stallGuard?.unloaded ?? 600,
    readingPerThreshold: rig.stallGuard?.perThreshold ?? 10,
    encoderSteps: counts ?? ENCODER_STEPS,
    countsPerEncoderStep: counts === undefined ? ENCODER_COUNTS / ENCODER_STEPS : 1,
    instructionUs: rig.instructionTimeUs ?? 100,
  };
}

export function initialWorld(rig: Rig): World {
  return {
    in0: rig.inputs?.in0 ?? 0,
    in1: rig.inputs?.in1 ?? 0,
    shutdown: 'high',
    torqueNm: rig.load?.torqueNm ?? 0,
    supplyVolts: rig.supplyVolts ?? 48,
    temperatureCelsius: 25,
    leftSwitch: 'auto',
    rightSwitch: 'auto',
    driverFaults: [],
    stepRate: 0,
  };
}

// The axis parameters that profiles choose from. Ranges, defaults and evidence are those of the TMCM-1180.
import type { ParameterRow, ParameterSpec, WritableName } from './parameter.js';
import { BYTE, defineParameters, FLAG, INT32, numbersOf, WORD } from './parameter.js';

/** The largest speed and the largest acceleration, in internal units. */
export const MAX_INTERNAL = 2047;

const RATE = [0, MAX_INTERNAL] as const;
const SIGNED_RATE = [-MAX_INTERNAL, MAX_INTERNAL] as const;
const LIVE = undefined;

// biome-ignore format: a table
const ROWS = {
  targetPosition: [0, 'target position', INT32, 'RW', 0, 'Where the motor goes in position mode', { unit: 'microsteps' }],
  actualPosition: [1, 'actual position', INT32, 'RW', 0, 'The step counter. Written in position mode, it sends the motor back to its target', { unit: 'microsteps' }],
  targetSpeed: [2, 'target speed', SIGNED_RATE, 'RW', 0, 'The goal in velocity mode; in position mode the ramp generator sets it', { unit: 'speed' }],
  actualSpeed: [3, 'actual speed', SIGNED_RATE, 'RW', 0, 'The present speed. A write changes it with no ramp', { unit: 'speed', origin: 'sibling' }],
  maxPositioningSpeed: [4, 'maximum positioning speed', RATE, 'RWE', 1000, 'The top speed of MVP; ROR and ROL ignore it', { unit: 'speed' }],
  maxAcceleration: [5, 'maximum acceleration', RATE, 'RWE', 1000, 'The rate of speeding up and of braking. At 0 the speed cannot change', { unit: 'acceleration', origin: 'sibling' }],
  maxCurrent: [6, 'maximum current', BYTE, 'RWE', 128, 'The run current, in 32 levels of 8 counts', { unit: 'current' }],
  standbyCurrent: [7, 'standby current', BYTE, 'RWE', 8, 'The current after standing for the power down delay', { unit: 'current' }],
  positionReached: [8, 'position reached', FLAG, 'R', LIVE, '1 while the actual position equals the target position'],
  referenceSwitch: [9, 'reference switch status', FLAG, 'R', LIVE, '1 while the reference switch, which shares the left input, is triggered'],
  rightSwitch: [10, 'right limit switch status', FLAG, 'R', LIVE, '1 while the right switch is triggered'],
  leftSwitch: [11, 'left limit switch status', FLAG, 'R', LIVE, '1 while the left switch is triggered'],
  rightSwitchDisable: [12, 'right limit switch disable', FLAG, 'RWE', 0, '1: the right switch does not stop the motor'],
  leftSwitchDisable: [13, 'left limit switch disable', FLAG, 'RWE', 0, '1: the left switch does not stop the motor'],
  minSpeed: [130, 'minimum speed', RATE, 'RWE', 1, 'The speed of the final approach, from which the motor stops dead. Leave it at 1', { unit: 'speed', defaultDocumented: true }],
  actualAcceleration: [135, 'actual acceleration', RATE, 'R', LIVE, 'The present acceleration, without its sign', { unit: 'acceleration' }],
  rampMode: [138, 'ramp mode', [0, 2], 'RWE', 0, '0 position, 1 soft, 2 velocity. ROR, ROL, MST and MVP set it'],
  microstepResolution: [140, 'microstep resolution', [0, 8], 'RWE', 6, '2^n microsteps a full step', { unit: 'resolution' }],
  referenceSwitchTolerance: [141, 'reference switch tolerance', [0, 4095], 'RW', 0, 'Within this distance of position 0, a switch does not stop the motor', { unit: 'microsteps' }],
  softStop: [149, 'soft stop flag', FLAG, 'RWE', 0, 'At a limit switch: 0 stops at once, 1 ramps down'],
  rampDivisor: [153, 'ramp divisor', [0, 13], 'RWE', 7, 'Each 1 more halves the acceleration'],
  pulseDivisor: [154, 'pulse divisor', [0, 13], 'RWE', 3, 'Each 1 more halves the speed and the acceleration'],
  stepInterpolation: [160, 'step interpolation', FLAG, 'RW', 0, 'At 16 microsteps, plays each step as 16 finer ones'],
  doubleStep: [161, 'double step', FLAG, 'RW', 0, '1: both edges of the step input count'],
  chopperBlankTime: [162, 'chopper blank time', [0, 3], 'RW', 2, 'Comparator blanking; this module needs 2 or 3'],
  chopperMode: [163, 'chopper mode', FLAG, 'RW', 0, '0 spreadCycle, 1 constant off time'],
  hysteresisDecrement: [164, 'chopper hysteresis decrement', [0, 3], 'RW', 0, '0 is the fastest, 3 the slowest'],
  hysteresisEnd: [165, 'chopper hysteresis end', [-3, 12], 'RW', 2, 'The final chopper hysteresis'],
  hysteresisStart: [166, 'chopper hysteresis start', [0, 8], 'RW', 3, 'Added to the hysteresis end'],
  chopperOffTime: [167, 'chopper off time', [0, 15], 'RW', 5, '12 + 32n clocks, at least 64. 0 turns the power stage off'],
  coolStepMinCurrent: [168, 'coolStep minimum current (SEIMIN)', FLAG, 'RW', 0, 'The floor: 0 half, 1 a quarter of the run current'],
  coolStepDownStep: [169, 'coolStep current down step (SEDN)', [0, 3], 'RW', 0, 'High readings for each level down: 32, 8, 2 or 1'],
  coolStepHysteresis: [170, 'coolStep hysteresis (SEMAX)', [0, 15], 'RW', 0, 'The current falls at readings from 32 x (SEMIN + SEMAX + 1) up'],
  coolStepUpStep: [171, 'coolStep current up step (SEUP)', [0, 3], 'RW', 0, 'Levels up for each low reading: 1, 2, 4 or 8'],
  coolStepHysteresisStart: [172, 'coolStep hysteresis start (SEMIN)', [0, 15], 'RW', 0, 'The current rises at readings below 32 x SEMIN. 0 turns coolStep off'],
  stallGuardFilter: [173, 'stallGuard2 filter', FLAG, 'RW', 1, '0: a reading every full step; 1: one every four', { origin: 'sibling' }],
  stallGuardThreshold: [174, 'stallGuard2 threshold', [-64, 63], 'RW', 5, 'Higher is less sensitive', { origin: 'sibling' }],
  slopeControlHigh: [175, 'slope control, high side', [0, 3], 'RW', 3, '0 is the slowest; use 2 or 3'],
  slopeControlLow: [176, 'slope control, low side', [0, 3], 'RW', 3, 'Keep it equal to the high side'],
  shortProtectionDisable: [177, 'short protection disable', FLAG, 'RW', 0, '1: a short to ground is not detected'],
  shortDetectionTimer: [178, 'short detection timer', [0, 3], 'RW', 0, '3.2, 1.6, 1.2 or 0.8 µs'],
  vsense: [179, 'Vsense', FLAG, 'RW', 1, 'The sense voltage scale; not for users to change', { origin: 'later' }],
  actualCurrent: [180, 'actual current scale', [0, 31], 'RW', LIVE, 'The current level in use. Writes are ignored', { unit: 'currentLevel' }],
  stopOnStall: [181, 'stop on stall', RATE, 'RW', 0, 'Above this speed a load value of 0 stops the motor. 0 is off', { unit: 'speed' }],
  coolStepThresholdSpeed: [182, 'coolStep threshold speed', RATE, 'RW', 0, 'From this speed up the run current and coolStep apply', { unit: 'speed' }],
  slowRunCurrent: [183, 'slow run current', BYTE, 'RW', 0, 'The current below the coolStep threshold speed', { unit: 'current' }],
  randomOffTime: [184, 'random chopper off time', FLAG, 'RW', 0, 'Dithers the chopper off time', { origin: 'later' }],
  referenceSearchMode: [193, 'reference search mode', [1, 3], 'RWE', 1, '1 left switch; 2 right, then left; 3 right, then the middle of the reference switch', { bits: 3 }],
  referenceSearchSpeed: [194, 'reference search speed', RATE, 'RWE', 500, 'The speed until a switch is found', { unit: 'speed' }],
  referenceSwitchSpeed: [195, 'reference switch speed', RATE, 'RWE', 100, 'The speed while the edges of the switch are measured', { unit: 'speed' }],
  endSwitchDistance: [196, 'end switch distance', [0, INT32[1]], 'R', 0, 'From the zero point to the right switch, after a search in mode 2 or 3', { unit: 'microsteps', origin: 'sibling' }],
  lastReferencePosition: [197, 'last reference position', INT32, 'R', 0, 'Where the last search found zero, in the positions before it', { unit: 'microsteps', origin: 'sibling' }],
  boostCurrent: [200, 'boost current', BYTE, 'RWE', 0, 'The current while ramping. 0 uses the run current', { unit: 'current', origin: 'sibling' }],
  freewheelingDelay: [204, 'freewheeling delay', WORD, 'RWE', 0, 'Standing this long turns the power stage off. 0 is never', { unit: 'ticks' }],
  loadValue: [206, 'load value', [0, 1023], 'R', LIVE, 'The stallGuard2 reading; 0 is full load', { origin: 'sibling' }],
  extendedErrorFlags: [207, 'extended error flags', [0, 3], 'R', 0, 'Bit 0: stopped on a stall. Bit 1: stopped on a deviation. Reading clears them, and so does a motion command', { origin: 'later' }],
  driverFlags: [208, 'driver flags', BYTE, 'R', LIVE, 'From bit 0: stall, overtemperature, its warning, short A, short B, open A, open B, standstill', { origin: 'sibling' }],
  encoderPosition: [209, 'encoder position', INT32, 'RW', 0, 'The encoder count after the prescaler', { unit: 'microsteps' }],
  encoderPrescaler: [210, 'encoder prescaler', WORD, 'RWE', 6400, 'Microsteps for each encoder count, times 512. Adding 4 clears the count at the encoder zero', { unit: 'prescaler', defaultDocumented: true }],
  maxEncoderDeviation: [212, 'maximum encoder deviation', WORD, 'RWE', 0, 'The motor stops when position and encoder differ by more. 0 is off', { unit: 'microsteps' }],
  powerDownDelay: [214, 'power down delay', [1, 65535], 'RWE', 200, 'Standing this long selects the standby current', { unit: 'ticks', defaultDocumented: true }],
  absoluteEncoder: [215, 'absolute encoder value', BYTE, 'R', LIVE, 'The angle of the shaft, in 1/256 turn'],
  stepDirMode: [254, 'step/dir mode', [0, 5], 'RWE', 0, 'Anything but 0 hands the motor to the step and direction inputs', { origin: 'later' }],
} as const satisfies Record<string, ParameterRow>;

/** The parameters that only some sibling modules have. */
// biome-ignore format: a table
const OPTIONAL_ROWS = {
  switchStopCurrent: [150, 'end switch power down mode', FLAG, 'RW', 0, 'The current after a stop at a limit switch: 0 standby current, 1 run current'],
  encoderMode: [201, 'encoder mode', WORD, 'RW', 0, 'Adding 1 reverses the count. Adding 32 makes the prescaler count in 1/10000, not 1/65536'],
  mixedDecayThreshold: [203, 'mixed decay threshold', [-1, 2048], 'RWE', 2048, 'Above this speed the driver uses mixed decay; -1 is always'],
  stallThreshold: [205, 'stall detection threshold', [0, 7], 'RWE', 0, 'The motor stops when the load value is above this, except while ramping. 0 is off'],
  fullStepThreshold: [211, 'full step threshold', [0, 2048], 'RWE', 0, 'Above this speed the driver uses full steps. 0 and 2048 are off'],
  groupIndex: [213, 'group index', BYTE, 'RW', 0, 'ROR, ROL, MST, MVP and RFS act on every axis with the same index. 0 is no group'],
  externalEncoderPosition: [216, 'external encoder position', INT32, 'RW', 0, 'The count of the external encoder after its prescaler', { unit: 'microsteps' }],
  externalEncoderPrescaler: [217, 'external encoder prescaler', WORD, 'RWE', 512, 'Microsteps for each count of the external encoder, times 512', { unit: 'prescaler' }],
  maxExternalEncoderDeviation: [218, 'maximum external encoder deviation', WORD, 'RWE', 0, 'The motor stops when position and external encoder differ by more. 0 is off', { unit: 'microsteps' }],
} as const satisfies Record<string, ParameterRow>;

export type OptionalAxisParameterName = keyof typeof OPTIONAL_ROWS;
export type AxisParameterName = keyof typeof ROWS | OptionalAxisParameterName;
export type WritableAxisParameterName = WritableName<typeof ROWS & typeof OPTIONAL_ROWS>;

export const AXIS_PARAMETERS: readonly ParameterSpec<AxisParameterName>[] = defineParameters(ROWS);
export const OPTIONAL_AXIS_PARAMETERS = defineParameters(OPTIONAL_ROWS);

/** Axis parameter numbers by name. */
export const AxisParam = numbersOf({ ...ROWS, ...OPTIONAL_ROWS });

export const RampMode = { position: 0, soft: 1, velocity: 2 } as const;

// Internal units to physical ones and back. Nothing here rounds, except where a register has levels.
import { FULL_STEPS_PER_TURN, TICK_US } from './family.js';
import { BAUD_RATES, CAN_BIT_RATES } from './global-parameters.js';
import type { ParameterSpec } from './parameter.js';
import type { PrescalerFormat } from './prescalers.js';

const CLOCK_HZ = 16_000_000;
const CURRENT_LEVELS = 32;
const COUNTS_PER_LEVEL = 8;

/** The three axis parameters that give speeds, accelerations and positions their size. */
export interface Scale {
  pulseDivisor: number;
  rampDivisor: number;
  microstepResolution: number;
  /** These two are there for the modules on which they matter: for the currents, and for the encoder prescaler. */
  vsense?: number;
  encoderMode?: number;
  /** The travel for one turn, where a rig gives it. Values are then described in millimetres. */
  leadMm?: number;
}

type Divisors = Pick<Scale, 'pulseDivisor' | 'rampDivisor'>;
/** What gives a current setting its size. A profile is one. */
type Rating = { readonly fullScaleAmperes: number };

/** What gives the other values their size. A profile is one. */
type ModuleSizes = Rating & { readonly vsenseDoublesCurrent: boolean; readonly prescaler?: PrescalerFormat };

/** The module's full current with this value of Vsense. */
export function ratingAt({ fullScaleAmperes, vsenseDoublesCurrent }: ModuleSizes, vsense: number | undefined): Rating {
  return { fullScaleAmperes: vsenseDoublesCurrent && vsense === 0 ? 2 * fullScaleAmperes : fullScaleAmperes };
}

export function microstepsPerTurn(microstepResolution: number): number {
  return FULL_STEPS_PER_TURN << microstepResolution;
}

export function microstepsPerSecond(speedInternal: number, pulseDivisor: number): number {
  return (CLOCK_HZ * speedInternal) / 65536 / (1 << pulseDivisor);
}

/** How fast the speed changes, in internal units a second. */
export function speedChangePerSecond(accelerationInternal: number, rampDivisor: number): number {
  return (CLOCK_HZ * accelerationInternal) / (32 * 256) / (1 << rampDivisor);
}

export function microstepsPerSecondSquared(accelerationInternal: number, scale: Scale): number {
  return microstepsPerSecond(speedChangePerSecond(accelerationInternal, scale.rampDivisor), scale.pulseDivisor);
}

export function speedToRpm(speedInternal: number, scale: Scale): number {
  return (60 * microstepsPerSecond(speedInternal, scale.pulseDivisor)) / microstepsPerTurn(scale.microstepResolution);
}

export function rpmToSpeed(rpm: number, scale: Scale): number {
  return rpm / speedToRpm(1, scale);
}

export function accelerationToRpmPerSecond(accelerationInternal: number, scale: Scale): number {
  return speedToRpm(speedChangePerSecond(accelerationInternal, scale.rampDivisor), scale);
}

export function rpmPerSecondToAcceleration(rpmPerSecond: number, scale: Scale): number {
  return rpmPerSecond / accelerationToRpmPerSecond(1, scale);
}

/** The accelerations with which the ramp generator lands without oscillating. */
export function accelerationWindow({ rampDivisor, pulseDivisor }: Divisors): { min: number; max: number } {
  const exponent = rampDivisor - pulseDivisor;
  return { min: Math.ceil(2 ** (exponent - 1)), max: Math.floor(Math.max(0, 2 ** (exponent + 12) - 1)) };
}

/** The driver's level, 0 to 31, for a current setting of 0 to 255. */
export function currentLevel(setting: number): number {
  return Math.floor(setting / COUNTS_PER_LEVEL);
}

/** RMS. Level 0 is not off. */
export function levelToAmperes(level: number, { fullScaleAmperes }: Rating): number {
  return (fullScaleAmperes * (level + 1)) / CURRENT_LEVELS;
}

export function currentToAmperes(setting: number, rating: Rating): number {
  return levelToAmperes(currentLevel(setting), rating);
}

/**
 * The setting of the highest level that does not exceed this current, so that a motor never gets more than was asked.
 * Figures rounded to 0.01 A count as their level. The result is outside 0 to 255 if the driver has no such level.
 */
export function amperesToCurrent(amperes: number, rating: Rating): number {
  if (amperes > rating.fullScaleAmperes) return Math.ceil((amperes / rating.fullScaleAmperes) * 256);
  return (Math.floor((amperes + 0.005) / levelToAmperes(0, rating)) - 1) * COUNTS_PER_LEVEL;
}

/** The encoder prescaler that makes the encoder count in microsteps. */
export function matchingPrescaler(format: PrescalerFormat, microstepResolution: number, countsPerTurn: number): number {
  return (microstepsPerTurn(microstepResolution) * format.one) / countsPerTurn;
}

/** Three significant digits, and never fewer than the whole part has. */
export function formatFigure(value: number): string {
  return String(Math.abs(value) >= 100 ? Math.round(value) : Number(value.toPrecision(3)));
}

/** A parameter's value in physical terms, such as `143 rpm`; undefined where it has none. */
export function describeValue(
  module: ModuleSizes,
  { unit }: ParameterSpec,
  value: number,
  scale: Scale,
): string | undefined {
  const rating = ratingAt(module, scale.vsense);
  const { leadMm } = scale;
  const rate = (rpm: number, turning: string, linear: string): string =>
    leadMm ? `${formatFigure((rpm / 60) * leadMm)} ${linear}` : `${formatFigure(rpm)} ${turning}`;
  switch (unit) {
    case 'microsteps': {
      const turns = value / microstepsPerTurn(scale.microstepResolution);
      return `${Number((turns * (leadMm ?? 1)).toFixed(4))} ${leadMm ? 'mm' : 'rev'}`;
    }
    case 'speed':
      return rate(speedToRpm(value, scale), 'rpm', 'mm/s');
    case 'acceleration':
      return rate(accelerationToRpmPerSecond(value, scale), 'rpm/s', 'mm/s²');
    case 'current':
      return `${currentToAmperes(value, rating).toFixed(2)} A`;
    case 'currentLevel':
      return `${levelToAmperes(value, rating).toFixed(2)} A`;
    case 'resolution':
      return value === 0 ? 'full steps' : `${2 ** value} microsteps`;
    case 'prescaler':
      return `${Number(module.prescaler?.decode(value, scale.encoderMode ?? 0).factor.toPrecision(12))} microsteps a count`;
    case 'ticks':
      return `${(value * TICK_US) / 1e6} s`;
    case 'ms':
      return `${value} ms`;
    case 'baudIndex':
      return BAUD_RATES[value] === undefined ? undefined : `${BAUD_RATES[value]} baud`;
    case 'canRateIndex':
      return CAN_BIT_RATES[value] === undefined ? undefined : `${CAN_BIT_RATES[value] / 1000} kbit/s`;
    default:
      return undefined;
  }
}

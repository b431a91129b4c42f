// The two include files that programs for the vendor's IDE expect to find. Their names exist only once included.
import { Interrupt, MASTER_INTERRUPT } from '../profile/interrupts.js';

// The list is that of an older generation of modules: the TMCM-1180 lacks some of these numbers.
// biome-ignore format: a table
const PARAMETER_NAMES = {
  Motor0: 0, Motor1: 1, Motor2: 2, Motor3: 3, Motor4: 4, Motor5: 5,
  APNextPosition: 0, APActualPosition: 1, APNextVelocity: 2, APActualVelocity: 3, APMaxPositioningSpeed: 4,
  APMaxAcceleration: 5, APMaxCurrent: 6, APStandbyCurrent: 7, APTargetPosReached: 8, APRefSwitchStatus: 9,
  APRightLimitSwitchStatus: 10, APLeftLimitSwitchStatus: 11, APRightLimitSwitchDisable: 12,
  APLeftLimitSwitchDisable: 13, APActualAcceleration: 135, APRampMode: 138, APMicrostepResolution: 140,
  APRefSwitchTolerance: 141, APSnapshotPosition: 142, APSoftStopFlag: 149, APPositionLatchFlag: 151,
  APRampDivisor: 153, APPulseDivisor: 154, APRefSearchMode: 193, APRefSearchSpeed: 194, APRefSwitchSpeed: 195,
  APMixedDecay: 203, APFreeWheeling: 204, APStallguardThresholdLevel: 205, APActualStallguardValue: 206,
  APDriverErrorFlags: 208, APEncoderPosition: 209, APEncoderPredivAndFlags: 210, APFullStepThreshold: 211,
  APMaxEncoderDeviation: 212, APGroupIndex: 213,
  APVRefSearchOneSwitch: 1, APVRefSearchTwoSwitches: 2, APVMixedDecayPermanent: -1, APVMixedDecayOff: 2048,
  APVRampModePosition: 0, APVRampModeVelocity: 2, APVEncoderAddOnCCW: 1, APVEncoderAlwaysTriggerNull: 2,
  APVEncoderClearEncoderOnNull: 4, APVEncoderHoldValueOnNull: 8, APVEncoderNullActiveHigh: 16,
};

// Only TI_TIMER0 and TI_GLOBAL are documented. Names of our own here could clash with those of a user's program.
const INTERRUPT_NAMES = {
  TI_TIMER0: Interrupt.timer0,
  TI_TIMER1: Interrupt.timer1,
  TI_TIMER2: Interrupt.timer2,
  TI_GLOBAL: MASTER_INTERRUPT,
};

export const STOCK_INCLUDES: Readonly<Record<string, Readonly<Record<string, number>>>> = {
  'TMCLParam.tmc': PARAMETER_NAMES,
  'Interrupts.inc': INTERRUPT_NAMES,
};

/** Goes by the last part of the path, so that a path into the vendor's installation folder works too. */
export function stockInclude(path: string): { file: string; content: string } | undefined {
  const wanted = path.slice(path.lastIndexOf('/') + 1).toLowerCase();
  const [name, constants] = Object.entries(STOCK_INCLUDES).find(([known]) => known.toLowerCase() === wanted) ?? [];
  if (!constants) return undefined;
  const lines = Object.entries(constants).map(([constant, value]) => `${constant} = ${value}\n`);
  return { file: `<${name}>`, content: lines.join('') };
}

/** The stock include that defines this name. */
export function stockIncludeWith(key: string): string | undefined {
  const defines = (constants: object): boolean => Object.keys(constants).some((name) => name.toUpperCase() === key);
  return Object.entries(STOCK_INCLUDES).find(([, constants]) => defines(constants))?.[0];
}

// The fixed figures of the TMCM-1180 with firmware V4.42, and of the motor of the PD86-1180.

export const MODULE_NAME = 'TMCM-1180';
/** Assumed from related modules, as is the packing of the number. */
export const VERSION_TEXT = '1180V442';
export const VERSION_NUMBER = (1180 << 16) | (4 << 8) | 42;

export const PROGRAM_CELLS = 2048;
export const STACK_DEPTH = 8;
export const USER_VARIABLES = 256;
export const STORED_VARIABLES = 56;
export const COORDINATES = 21;
/** As the motor of SCO and GCO: copy to or from the EEPROM. */
export const EEPROM_MOTOR = 255;
/** As the count of WAIT or the value of SIO: take it from the accumulator. */
export const FROM_ACCUMULATOR = -1;

/** The tick of WAIT, of the power down delay and (assumed) of the freewheeling delay. */
export const TICK_US = 10_000;
/** The TMC428 counts 24 bits, so a real module may take a move of this length the wrong way. */
export const LONG_MOVE_STEPS = 2 ** 23;
/** Assumed: writes that one EEPROM cell survives. */
export const EEPROM_ENDURANCE = 100_000;

export const FULL_STEPS_PER_TURN = 200;
export const FULL_SCALE_AMPERES = 5.5;
export const MIN_SUPPLY_VOLTS = 18;
/** The built-in encoder has 256 steps a turn; its prescaler table implies that each is worth 4 counts. */
export const ENCODER_STEPS = 256;
export const ENCODER_COUNTS = 1024;

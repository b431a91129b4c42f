// The encoder prescaler. It gives the microsteps for each encoder count, and each module packs other flags into it.

export interface Prescaler {
  /** Microsteps for each count; negative if the count is reversed. */
  readonly factor: number;
  /** When the count is cleared at the encoder's zero mark. */
  readonly clears: 'never' | 'once' | 'always';
}

export interface PrescalerFormat {
  /** The value that stands for a factor of 1. */
  readonly one: number;
  /** The bits that are no part of the factor. */
  readonly flags: number;
  /** `mode` is the encoder mode parameter, or 0. */
  decode(value: number, mode: number): Prescaler;
}

const ONE = 512;

/** The TMCM-1180 and the TMCM-1140. */
export const BUILT_IN_PRESCALER: PrescalerFormat = {
  one: ONE,
  flags: 7,
  decode: (value) => ({ factor: (value & ~7) / ONE, clears: value & 4 ? 'always' : 'never' }),
};

/** The TMCM-1110. Adding 16 sets the polarity of the zero mark. */
export const INDEX_PRESCALER: PrescalerFormat = {
  one: ONE,
  flags: 28,
  decode: (value) => ({ factor: (value & ~28) / ONE, clears: value & 8 ? 'always' : value & 4 ? 'once' : 'never' }),
};

/** The TMCM-351. With 65536 added, bits 5 to 8 count fifths in place of sixteenths: 66144 is 1.6. */
export const FIFTHS_PRESCALER: PrescalerFormat = {
  one: ONE,
  flags: 31,
  decode(value) {
    const factor = ((value >> 9) & 127) + ((value >> 5) & 15) / (value & 65536 ? 5 : 16);
    return { factor: value & 1 ? -factor : factor, clears: value & 4 ? (value & 2 ? 'always' : 'once') : 'never' };
  },
};

/** The TMCM-3110, whose flags are in the encoder mode. */
export const WIDE_PRESCALER: PrescalerFormat = {
  one: 65536,
  flags: 0,
  decode: (value, mode) => ({ factor: (mode & 1 ? -value : value) / (mode & 32 ? 10_000 : 65536), clears: 'never' }),
};

// The numbers of the interrupt sources, which are the same in the whole family.

/** Those of axis 0. Each further axis counts 1 higher, or 2 for its switches. */
// biome-ignore format: a table
export const Interrupt = {
  timer0: 0, timer1: 1, timer2: 2, targetReached: 3, stall: 15, deviation: 21,
  leftSwitch: 27, rightSwitch: 28, input0: 39, input1: 40,
} as const;

/** With eight inputs the numbers end at 46. */
export const INTERRUPT_NUMBERS = Interrupt.input0 + 8;

/** The number that EI and DI take for the master switch. */
export const MASTER_INTERRUPT = 255;

export interface InterruptSpec {
  readonly number: number;
  readonly title: string;
  /** What `SGP number, 3` must set before it can fire. */
  readonly setting?: 'period' | 'edge';
}

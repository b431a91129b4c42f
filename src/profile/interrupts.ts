// The interrupt sources. The list is assumed from other one-axis modules.

// biome-ignore format: a table
export const Interrupt = {
  timer0: 0, timer1: 1, timer2: 2, targetReached: 3, stall: 15, deviation: 21,
  leftSwitch: 27, rightSwitch: 28, input0: 39, input1: 40,
} as const;

/** The number that EI and DI take for the master switch. */
export const MASTER_INTERRUPT = 255;

export interface InterruptSpec {
  readonly number: number;
  readonly title: string;
  /** What `SGP number, 3` must set before it can fire. */
  readonly setting?: 'period' | 'edge';
}

/** In order of priority, the highest first. */
export const INTERRUPTS: readonly InterruptSpec[] = [
  { number: Interrupt.timer0, title: 'timer 0', setting: 'period' },
  { number: Interrupt.timer1, title: 'timer 1', setting: 'period' },
  { number: Interrupt.timer2, title: 'timer 2', setting: 'period' },
  { number: Interrupt.targetReached, title: 'target position reached' },
  { number: Interrupt.stall, title: 'stop on stall' },
  { number: Interrupt.deviation, title: 'encoder deviation' },
  { number: Interrupt.leftSwitch, title: 'left switch', setting: 'edge' },
  { number: Interrupt.rightSwitch, title: 'right switch', setting: 'edge' },
  { number: Interrupt.input0, title: 'input 0', setting: 'edge' },
  { number: Interrupt.input1, title: 'input 1', setting: 'edge' },
];

export function interruptSpec(number: number): InterruptSpec | undefined {
  return INTERRUPTS.find((spec) => spec.number === number);
}

// What GIO and SIO can reach.

export const PortBank = { digital: 0, analogue: 1, outputs: 2 } as const;
export const Port = { supply: 8, temperature: 9, shutdown: 10, all: 255 } as const;

export const ANALOGUE_MAX = 1023;
/** Assumed: an input reads as 1 from here up. */
export const DIGITAL_THRESHOLD = 512;

export interface PortSpec {
  readonly bank: number;
  readonly port: number;
  readonly title: string;
  /** Whether this module's manual lists it. */
  readonly documented: boolean;
}

// biome-ignore format: a table
export const PORTS: readonly PortSpec[] = [
  { bank: PortBank.digital, port: 0, title: 'IN_0 as 0 or 1', documented: true },
  { bank: PortBank.digital, port: 1, title: 'IN_1 as 0 or 1', documented: true },
  { bank: PortBank.digital, port: Port.shutdown, title: 'the level of the shutdown input', documented: false },
  { bank: PortBank.digital, port: Port.all, title: 'both inputs as bits', documented: true },
  { bank: PortBank.analogue, port: 0, title: 'IN_0 as 0 to 1023', documented: true },
  { bank: PortBank.analogue, port: 1, title: 'IN_1 as 0 to 1023', documented: true },
  { bank: PortBank.analogue, port: Port.supply, title: 'the supply in 0.1 V', documented: false },
  { bank: PortBank.analogue, port: Port.temperature, title: 'the temperature in °C', documented: false },
  { bank: PortBank.outputs, port: 0, title: 'OUT_0', documented: true },
  { bank: PortBank.outputs, port: 1, title: 'OUT_1', documented: true },
  { bank: PortBank.outputs, port: Port.all, title: 'both outputs as bits', documented: true },
];

/** GIO reads every port; SIO writes those of the output bank. */
export function portSpec(port: number, bank: number): PortSpec | undefined {
  return PORTS.find((spec) => spec.port === port && spec.bank === bank);
}

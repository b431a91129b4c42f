// What GIO and SIO can reach.

export const PortBank = { digital: 0, analogue: 1, outputs: 2 } as const;
export const Port = { supply: 8, temperature: 9, shutdown: 10, all: 255 } as const;

/** GIO reads every port; SIO writes those of the output bank. */
export interface PortSpec {
  readonly bank: number;
  readonly port: number;
  readonly title: string;
  /** Whether the module's manual lists it. */
  readonly documented: boolean;
}

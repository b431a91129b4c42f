// What GIO and SIO can reach.

export const PortBank = { digital: 0, analogue: 1, outputs: 2 } as const;
export const Port = { supply: 8, temperature: 9, shutdown: 10, all: 255 } as const;

type Pin = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7;
/** `ain` are the analogue inputs that have pins of their own. */
export type InputName = `in${Pin}` | `ain${0 | 1 | 2 | 3}`;
export type OutputName = `out${Pin}`;

/** As the manuals spell a pin: `IN_0` for `in0`. */
export const pinTitle = (name: string): string => name.toUpperCase().replace(/\d/, '_$&');

export interface PortSpec {
  readonly bank: number;
  readonly port: number;
  readonly title: string;
  /** Whether the module's manual lists it. */
  readonly documented: boolean;
  /** `digital` and `output` are one pin, or all as bits for port 255. A `setting` can only be written. */
  readonly kind: 'digital' | 'output' | 'shutdown' | 'supply' | 'logicSupply' | 'temperature' | 'setting' | InputName;
  /** Assumed: the volts or °C that fill the converter's range, for a reading that is not in 0.1 V or in °C. */
  readonly fullScale?: number;
}

export interface Pins {
  readonly inputs: number;
  readonly outputs: number;
  /** By port, the inputs that bank 1 can read as levels. */
  readonly analogue: Readonly<Record<number, InputName>>;
  readonly analogueMax: number;
}

/** `documented` and `documentsAll` say whether the manual lists the single pins, and port 255. */
export function pinPorts(pins: Pins, documented: boolean, documentsAll: boolean): PortSpec[] {
  const bank = (
    number: number,
    kind: 'digital' | 'output',
    count: number,
    noun: string,
    title: (port: number) => string,
  ): PortSpec[] => [
    ...Array.from({ length: count }, (_, port) => ({ bank: number, port, title: title(port), documented, kind })),
    {
      bank: number,
      port: Port.all,
      title: `${count === 2 ? 'both' : 'all'} ${noun} as bits`,
      documented: documentsAll,
      kind,
    },
  ];
  const levels = Object.entries(pins.analogue).map(([port, kind]): PortSpec => {
    const title = `${pinTitle(kind)} as 0 to ${pins.analogueMax}`;
    return { bank: PortBank.analogue, port: Number(port), title, documented, kind };
  });
  return [
    ...bank(PortBank.digital, 'digital', pins.inputs, 'inputs', (port) => `IN_${port} as 0 or 1`),
    ...levels,
    ...bank(PortBank.outputs, 'output', pins.outputs, 'outputs', (port) => `OUT_${port}`),
  ];
}

// biome-ignore format: a table
export const SUPPLY_PORT: PortSpec = { bank: PortBank.analogue, port: Port.supply, title: 'the supply in 0.1 V', documented: false, kind: 'supply' };
// biome-ignore format: a table
export const TEMPERATURE_PORT: PortSpec = { bank: PortBank.analogue, port: Port.temperature, title: 'the temperature in °C', documented: false, kind: 'temperature' };
// biome-ignore format: a table
export const PULL_UP_PORT: PortSpec = { bank: PortBank.digital, port: 0, title: 'the pull-up resistors', documented: false, kind: 'setting' };

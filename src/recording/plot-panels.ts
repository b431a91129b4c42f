// What a plot shows: its panels from top to bottom, with their units and the marks that the rig adds.
import type { ChosenSignal } from '../rig/signal-names.js';
import type { Signal } from '../twin/api.js';
import type { Rig } from '../twin/rig.js';

export interface Panel {
  signal: Signal;
  title: string;
  unit: string;
  colour: string;
  heightPx: number;
  /** From the signal's unit to the panel's. */
  factor?: number;
  /** Values that the axis includes whatever the signal does. */
  includes?: readonly number[];
  /** Drawn across the panel where the axis reaches them. */
  levels?: readonly { value: number; label: string }[];
}

export interface Lane {
  signal: Signal;
  title: string;
  isAnalogue?: boolean;
  colour: string;
}

/** Okabe and Ito's palette, which survives colour blindness. */
const Colour = {
  blue: '#0072b2',
  green: '#007f5c',
  red: '#d55e00',
  purple: '#b05a8a',
  orange: '#b87d00',
  grey: '#4b5563',
};

export const LANES: readonly Lane[] = [
  { signal: 'out0', title: 'OUT_0', colour: Colour.blue },
  { signal: 'out1', title: 'OUT_1', colour: Colour.blue },
  { signal: 'in0', title: 'IN_0', isAnalogue: true, colour: Colour.green },
  { signal: 'in1', title: 'IN_1', isAnalogue: true, colour: Colour.green },
  { signal: 'leftSwitch', title: 'left switch', colour: Colour.red },
  { signal: 'rightSwitch', title: 'right switch', colour: Colour.red },
];

function shaftPanel({ leadMm, switches, hardStops }: Rig): Panel {
  const places = {
    'left switch': switches?.leftTurns,
    'right switch': switches?.rightTurns,
    reference: switches?.referenceTurns?.[0],
    'left stop': hardStops?.leftTurns,
    'right stop': hardStops?.rightTurns,
  };
  const factor = leadMm ?? 1;
  return {
    signal: 'shaft',
    title: 'Shaft',
    unit: leadMm === undefined ? 'rev' : 'mm',
    colour: Colour.grey,
    heightPx: 100,
    factor,
    levels: Object.entries(places).flatMap(([label, turns]) =>
      turns === undefined ? [] : { value: turns * factor, label },
    ),
  };
}

/** Each chosen signal that the plot would lack gets a panel of its own. */
export function panelsFor(rig: Rig, chosen: readonly ChosenSignal[] = []): Panel[] {
  const panels: Panel[] = [
    { signal: 'position', title: 'Position', unit: 'microsteps', colour: Colour.blue, heightPx: 120 },
    shaftPanel(rig),
    { signal: 'rpm', title: 'Speed', unit: 'rpm', colour: Colour.green, heightPx: 120, includes: [0] },
    {
      signal: 'stallGuard',
      title: 'stallGuard2 reading',
      unit: '0 at full load, and at rest',
      colour: Colour.purple,
      heightPx: 80,
      includes: [0],
    },
    { signal: 'current', title: 'Current', unit: 'A RMS', colour: Colour.orange, heightPx: 80, includes: [0] },
  ];
  for (const { name, signal } of chosen) {
    if ([...panels, ...LANES].some((shown) => shown.signal === signal)) continue;
    panels.push({ signal, title: name, unit: '', colour: Colour.grey, heightPx: 80 });
  }
  return panels;
}

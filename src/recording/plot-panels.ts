// What a plot shows: its panels from top to bottom, with their units and the marks that the rig adds.

import { pinTitle } from '../profile/ports.js';
import type { Profile } from '../profile/profile.js';
import type { ChosenSignal } from '../rig/signal-names.js';
import type { AxisSignal, Signal } from '../twin/api.js';
import { type AxisRig, axisRigOf, type Rig } from '../twin/rig.js';
import { hasSignal, signalOn, switchesOf } from '../twin/signal-names.js';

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
  /** The axis that it belongs to, unless the user chose it. */
  axis?: number;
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

/** The outputs, the inputs, and then the switches of each axis. */
export function lanesOf(profile: Profile): Lane[] {
  const switches = profile.axisProfiles.flatMap((axis) =>
    switchesOf(axis).map((signal): Lane => {
      const name = signal.replace('Switch', '');
      const title = profile.axes > 1 ? `${name}, axis ${axis.number}` : `${name} switch`;
      return { signal: signalOn(axis.number, signal), title, colour: Colour.red };
    }),
  );
  return [
    ...profile.outputNames.map((signal) => ({ signal, title: pinTitle(signal), colour: Colour.blue })),
    ...profile.inputNames.map((signal) => ({
      signal,
      title: pinTitle(signal),
      isAnalogue: true,
      colour: Colour.green,
    })),
    ...switches,
  ];
}

function shaftPanel({ leadMm, switches, hardStops }: AxisRig): Panel {
  const places = {
    'left switch': switches?.leftTurns,
    'right switch': switches?.rightTurns,
    reference: switches?.referenceTurns?.[0],
    'right reference': switches?.rightReferenceTurns?.[0],
    home: switches?.homeTurns?.[0],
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

function panelsOfAxis(profile: Profile, rig: Rig, axis: number): Panel[] {
  const { stallDetection } = profile.driver;
  const reading = stallDetection === 'stallGuard2' ? '0 at full load, and at rest' : '7 at full load';
  const panels: Panel[] = [
    { signal: 'position', title: 'Position', unit: 'microsteps', colour: Colour.blue, heightPx: 120 },
    shaftPanel(axisRigOf(rig, axis)),
    { signal: 'rpm', title: 'Speed', unit: 'rpm', colour: Colour.green, heightPx: 120, includes: [0] },
    {
      signal: 'stallGuard',
      title: `${stallDetection} reading`,
      unit: reading,
      colour: Colour.purple,
      heightPx: 80,
      includes: [0],
    },
    { signal: 'current', title: 'Current', unit: 'A RMS', colour: Colour.orange, heightPx: 80, includes: [0] },
  ];
  if (profile.axes === 1) return panels;
  return panels
    .filter(({ signal }) => hasSignal(profile.axis(axis), signal as AxisSignal))
    .map((panel) => ({
      ...panel,
      signal: signalOn(axis, panel.signal as AxisSignal),
      title: `Axis ${axis}: ${panel.title}`,
      heightPx: Math.round(panel.heightPx * 0.75),
      axis,
    }));
}

/** Each chosen signal that the plot would lack gets a panel of its own. One that it has is always shown. */
export function panelsFor(profile: Profile, rig: Rig, chosen: readonly ChosenSignal[] = []): Panel[] {
  const panels = profile.axisProfiles.flatMap(({ number }) => panelsOfAxis(profile, rig, number));
  const lanes = lanesOf(profile);
  for (const { name, signal } of chosen) {
    const panel = panels.find((shown) => shown.signal === signal);
    if (panel) panel.axis = undefined;
    else if (!lanes.some((lane) => lane.signal === signal))
      panels.push({ signal, title: name, unit: '', colour: Colour.grey, heightPx: 80 });
  }
  return panels;
}

// The physical units in which the page shows an axis: millimetres where the rig has a lead, and else turns.
import { microstepsPerTurn, speedToRpm } from '../../../profile/units.js';
import { useCell } from './cell.js';
import { live, scaleOf } from './module.js';

export interface Unit {
  /** Empty where only internal units are known. */
  name: string;
  /** Of one internal unit. */
  size: number;
}

export interface AxisUnits {
  position: Unit;
  speed: Unit;
}

const INTERNAL: Unit = { name: '', size: 1 };

export function unitsOf(axis: number): AxisUnits {
  const scale = scaleOf(live.value, axis);
  if (!scale) return { position: INTERNAL, speed: INTERNAL };
  const { leadMm } = scale;
  return {
    position: { name: leadMm ? 'mm' : 'rev', size: (leadMm ?? 1) / microstepsPerTurn(scale.microstepResolution) },
    speed: { name: leadMm ? 'mm/s' : 'rpm', size: speedToRpm(1, scale) * (leadMm ? leadMm / 60 : 1) },
  };
}

export function useUnits(axis: number): AxisUnits {
  useCell(live, () => JSON.stringify(unitsOf(axis)));
  return unitsOf(axis);
}

export const isPlain = (text: string): boolean => /^\s*[+-]?(\d*\.)?\d+\s*$/.test(text);

/** A plain number has the unit that its field is labelled with. `steps` asks for internal units. */
export const withUnit = (text: string, unit: string): string =>
  isPlain(text) ? `${text.trim()}${unit}` : text.replace(/^(\s*[+-]?\d+)\s*(micro)?steps?\s*$/i, '$1');

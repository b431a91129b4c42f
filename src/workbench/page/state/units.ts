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

/** Adds the millimetres to the positions that a message of the module gives in microsteps or turns. */
export function withMillimetres(message: string): string {
  const axis = Number(/\baxis (\d)/i.exec(message)?.[1] ?? 0);
  const leadMm = scaleOf(live.value, axis)?.leadMm;
  if (leadMm === undefined) return message;
  const added = (text: string, mm: number): string => `${text} (${Number(mm.toFixed(2))} mm)`;
  return message
    .replace(/-?[\d.]+ rev\b/g, (text) => added(text, Number.parseFloat(text) * leadMm))
    .replace(/(?<=\b(?:position|move to) )-?\d+\b/g, (steps) =>
      added(steps, Number(steps) * unitsOf(axis).position.size),
    );
}

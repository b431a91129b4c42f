// Refuses a rig or a change of the world that the twin could not compute with.
import type { Profile } from '../profile/profile.js';
import { whyImpossible } from '../protocol/boot-loader.js';
import { InputError } from '../text/input-error.js';
import { splitAxis } from './axis-prefix.js';
import { whyMissing, whyNoAxis } from './missing-hardware.js';
import { type AxisRig, flashLayoutOf, MAX_FLASH_BYTES, MAX_FLASH_START, type Rig } from './rig.js';
import { type AxisWorld, FAULTS, type World } from './world.js';

/** Gives what was expected, if the value is not that. */
type Rule = (value: unknown) => string | undefined;
interface Shape {
  [key: string]: Rule | Shape;
}

const between = (min: number, max: number): Rule => {
  return (value) =>
    typeof value === 'number' && value >= min && value <= max ? undefined : `a number from ${min} to ${max}`;
};
const whole = (min: number, max: number): Rule => {
  return (value) =>
    Number.isInteger(value) && !between(min, max)(value) ? undefined : `a whole number from ${min} to ${max}`;
};
const oneOf = (...choices: unknown[]): Rule => {
  return (value) => (choices.includes(value) ? undefined : `one of ${choices.join(', ')}`);
};

const MAX_TURNS = 1e9;
const turns = between(-MAX_TURNS, MAX_TURNS);
const amount = between(0, 1e9);
const forced = oneOf(0, 1, 'auto');
const span: Rule = (pair) =>
  Array.isArray(pair) && pair.length === 2 && !pair.some(turns) && pair[0] <= pair[1]
    ? undefined
    : 'two positions, the lower first';
/** Checked on its own. */
const later: Rule = () => undefined;

const AXIS_RIG: Shape = {
  leadMm: amount,
  startTurns: turns,
  switches: {
    leftTurns: turns,
    rightTurns: turns,
    referenceTurns: span,
    rightReferenceTurns: span,
    homeTurns: span,
    hysteresisTurns: between(0, MAX_TURNS),
    wiring: oneOf('normallyClosed', 'normallyOpen'),
  },
  hardStops: { leftTurns: turns, rightTurns: turns },
  load: { torqueNm: amount, inertiaKgm2: amount },
  encoder: { counts: whole(1, 2 ** 24) },
  motor: { holdingTorqueNm: amount, pullOut: amount },
  stallGuard: { unloaded: amount, perThreshold: amount },
};

const AXIS_WORLD: Record<keyof AxisWorld, Rule> = {
  torqueNm: amount,
  leftSwitch: forced,
  rightSwitch: forced,
  homeSwitch: forced,
  driverFaults: (list) =>
    Array.isArray(list) && list.every((name) => FAULTS.includes(name)) ? undefined : `a list of ${FAULTS.join(', ')}`,
  stepRate: between(-250_000, 250_000),
};

const levelsOf = ({ inputNames, analogueMax }: Profile): Shape =>
  Object.fromEntries(inputNames.map((name) => [name, whole(0, analogueMax)]));

function entriesOf(value: unknown, path: string): [string, unknown][] {
  if (typeof value !== 'object' || value === null) throw new InputError(`${path} must be an object`);
  return Object.entries(value);
}

function check(profile: Profile, axis: number, value: unknown, shape: Shape, path: string): void {
  for (const [key, item] of entriesOf(value, path)) {
    const missing = item === undefined ? undefined : whyMissing(profile, key, axis);
    if (missing) throw new InputError(`${path}.${key}: ${missing}`);
    const rule = Object.hasOwn(shape, key) ? shape[key] : undefined;
    if (!rule) throw new InputError(`${path} has no key "${key}"; it has ${Object.keys(shape).join(', ')}`);
    if (item === undefined) continue;
    const expected = typeof rule === 'function' ? rule(item) : check(profile, axis, item, rule, `${path}.${key}`);
    if (expected) throw new InputError(`${path}.${key} is ${String(item)}, but must be ${expected}`);
  }
}

function checkAxisNumber(profile: Profile, axis: number | string, path: string): number {
  const missing = whyNoAxis(profile, axis);
  if (missing) throw new InputError(`${path}: ${missing}`);
  return Number(axis);
}

function checkStart(rig: AxisRig, path: string): void {
  const { startTurns = 0, hardStops: { leftTurns = -Infinity, rightTurns = Infinity } = {} } = rig;
  if (startTurns < leftTurns || startTurns > rightTurns) {
    throw new InputError(`${path}.startTurns is ${startTurns}, but must lie between the hard stops`);
  }
}

export function checkRig(profile: Profile, rig: Rig): void {
  const ofModule = { supplyVolts: amount, inputs: levelsOf(profile), instructionTimeUs: whole(1, 1e9) };
  const flash = {
    start: whole(0, MAX_FLASH_START),
    pageSize: whole(1, MAX_FLASH_BYTES),
    size: whole(1, MAX_FLASH_BYTES),
  };
  check(profile, 0, rig, { module: later, ...ofModule, flash, ...AXIS_RIG, axes: later }, 'rig');
  const impossible = whyImpossible(flashLayoutOf(profile, rig));
  if (impossible) throw new InputError(`rig.flash: ${impossible}`);
  checkStart(rig, 'rig');
  for (const [key, axisRig] of entriesOf(rig.axes ?? {}, 'rig.axes')) {
    const path = `rig.axes.${key}`;
    check(profile, checkAxisNumber(profile, key, path), axisRig, AXIS_RIG, path);
    checkStart(axisRig as AxisRig, path);
  }
  const twice = rig.axes?.[0] && Object.entries(rig).find(([key, item]) => key in AXIS_RIG && item !== undefined);
  if (twice) throw new InputError(`rig.${twice[0]} and rig.axes.0 both describe axis 0; use one of the two places`);
}

export function checkWorldChange(profile: Profile, change: Partial<World>): void {
  for (const [key, item] of entriesOf(change, 'world')) {
    const { axis, name } = splitAxis(key);
    if (name !== key) {
      check(profile, checkAxisNumber(profile, axis, `world.${key}`), { [name]: item }, AXIS_WORLD, `world.axis${axis}`);
      continue;
    }
    const shared = { shutdown: oneOf('low', 'high'), supplyVolts: amount, temperatureCelsius: between(-274, 1e9) };
    check(profile, 0, { [key]: item }, { ...levelsOf(profile), ...shared, ...AXIS_WORLD }, 'world');
  }
}

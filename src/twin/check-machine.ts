// Refuses a rig or a change of the world that the twin could not compute with.
import type { Profile } from '../profile/profile.js';
import { InputError } from '../text/input-error.js';
import type { Rig } from './rig.js';
import { FAULTS, type World } from './world.js';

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

const rigShape = (level: Rule): Shape => ({
  supplyVolts: amount,
  leadMm: amount,
  startTurns: turns,
  switches: {
    leftTurns: turns,
    rightTurns: turns,
    referenceTurns: (pair) =>
      Array.isArray(pair) && pair.length === 2 && !pair.some(turns) && pair[0] <= pair[1]
        ? undefined
        : 'two positions, the lower first',
    hysteresisTurns: between(0, MAX_TURNS),
  },
  hardStops: { leftTurns: turns, rightTurns: turns },
  load: { torqueNm: amount, inertiaKgm2: amount },
  inputs: { in0: level, in1: level },
  encoder: { counts: whole(1, 2 ** 24) },
  instructionTimeUs: whole(1, 1e9),
  motor: { holdingTorqueNm: amount, pullOut: amount },
  stallGuard: { unloaded: amount, perThreshold: amount },
});

const worldShape = (level: Rule): Record<keyof World, Rule> => ({
  in0: level,
  in1: level,
  shutdown: oneOf('low', 'high'),
  torqueNm: amount,
  supplyVolts: amount,
  temperatureCelsius: between(-274, 1e9),
  leftSwitch: forced,
  rightSwitch: forced,
  driverFaults: (list) =>
    Array.isArray(list) && list.every((name) => FAULTS.includes(name)) ? undefined : `a list of ${FAULTS.join(', ')}`,
  stepRate: between(-250_000, 250_000),
});

function check(value: unknown, shape: Shape, path: string): void {
  if (typeof value !== 'object' || value === null) throw new InputError(`${path} must be an object`);
  for (const [key, item] of Object.entries(value)) {
    const rule = Object.hasOwn(shape, key) ? shape[key] : undefined;
    if (!rule) throw new InputError(`${path} has no key "${key}"; it has ${Object.keys(shape).join(', ')}`);
    if (item === undefined) continue;
    const expected = typeof rule === 'function' ? rule(item) : check(item, rule, `${path}.${key}`);
    if (expected) throw new InputError(`${path}.${key} is ${String(item)}, but must be ${expected}`);
  }
}

export function checkRig(profile: Profile, rig: Rig): void {
  check(rig, rigShape(whole(0, profile.analogueMax)), 'rig');
  const { startTurns = 0, hardStops: { leftTurns = -Infinity, rightTurns = Infinity } = {} } = rig;
  if (startTurns < leftTurns || startTurns > rightTurns) {
    throw new InputError(`rig.startTurns is ${startTurns}, but must lie between the hard stops`);
  }
}

export function checkWorldChange(profile: Profile, change: Partial<World>): void {
  check(change, worldShape(whole(0, profile.analogueMax)), 'world');
}

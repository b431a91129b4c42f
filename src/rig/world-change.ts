// The body of a `set`: a change to the machine while the module runs.
import type { z } from 'zod';
import type { Profile } from '../profile/profile.js';
import { splitAxis, withAxis } from '../twin/axis-prefix.js';
import { whyMissing, whyNoAxis } from '../twin/missing-hardware.js';
import { FAULTS, type World } from '../twin/world.js';
import { field, KeyError, listOf, mapping, oneOf, parseData, plainNumber, quantity, readWith } from './fields.js';
import { ANY_INPUTS, inputFields, supply, torque } from './rig-schema.js';
import { isMapping } from './untyped-data.js';

const MAX_STEP_RATE = 250_000;
const forcedSwitch = oneOf([0, 1, 'auto']).describe(
  '1 presses the switch and 0 releases it; with auto, the position of the shaft decides again',
);

const SHARED = {
  shutdown: oneOf(['low', 'high']).describe('The level at the shutdown input'),
  supply,
  temperature: quantity('temperature', [-100, 300], 'C').describe('The temperature, such as 60C'),
};

const OF_AXIS = {
  torque,
  leftSwitch: forcedSwitch,
  rightSwitch: forcedSwitch,
  homeSwitch: forcedSwitch,
  driverFaults: listOf(oneOf(FAULTS), 'faults, such as [openLoadA]').describe(
    'All faults that are present; [] removes them all',
  ),
  stepRate: plainNumber([-MAX_STEP_RATE, MAX_STEP_RATE]).describe(
    'Pulses per second at the step input; the sign gives the direction',
  ),
};

/** The twin's names carry their units. */
const RENAMED: Readonly<Record<string, string>> = {
  torque: 'torqueNm',
  supply: 'supplyVolts',
  temperature: 'temperatureCelsius',
};

const SINGLE_VALUE = { type: ['string', 'number', 'array'] };

/** For editors, which do not know the module. */
const LOOKS = mapping({ ...inputFields(ANY_INPUTS), ...SHARED, ...OF_AXIS })
  .partial()
  .meta({ patternProperties: { [`^axis[0-5]\\.(${Object.keys(OF_AXIS).join('|')})$`]: SINGLE_VALUE } });

/** Such as `axis1.torque`. Throws a KeyError for a key that needs what the module lacks, or that is there twice. */
function withOwnSpelling(profile: Profile, written: Record<string, unknown>): Record<string, unknown> {
  const spelled = new Map<string, unknown>();
  for (const [key, value] of Object.entries(written)) {
    const { axis, name } = splitAxis(key);
    const own = Object.hasOwn(OF_AXIS, name) ? withAxis(axis, name) : key;
    const twice = spelled.has(own) ? `${name} of axis ${axis} is given twice` : undefined;
    const problem = whyNoAxis(profile, axis) ?? whyMissing(profile, name, axis) ?? twice;
    if (problem) throw new KeyError(problem, [key], true);
    spelled.set(own, value);
  }
  return Object.fromEntries(spelled);
}

function schemaFor(profile: Profile): z.ZodType<Partial<World>> {
  const had = (fields: object, axis: number): [string, z.ZodType][] =>
    Object.entries(fields).flatMap(([name, schema]) =>
      whyMissing(profile, name, axis) ? [] : [[withAxis(axis, name), schema]],
    );
  const ofAxes = profile.axisProfiles.flatMap(({ number }) => had(OF_AXIS, number));
  const keys = mapping({ ...inputFields(profile), ...Object.fromEntries([...had(SHARED, 0), ...ofAxes]) }).partial();
  return field(LOOKS, (written) => {
    const change = readWith(keys, isMapping(written) ? withOwnSpelling(profile, written) : written);
    const entries = Object.entries(change).map(([key, value]) => {
      const { axis, name } = splitAxis(key);
      return [withAxis(axis, RENAMED[name] ?? name), value];
    });
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  });
}

/** A slider or a test sends many changes, and a schema takes much longer to make than to use. */
const SCHEMAS = new WeakMap<Profile, z.ZodType<Partial<World>>>();

export function worldChangeSchema(profile: Profile): z.ZodType<Partial<World>> {
  const schema = SCHEMAS.get(profile) ?? schemaFor(profile);
  SCHEMAS.set(profile, schema);
  return schema;
}

/** Reads `{ in0: 'high', torque: '0.5Nm' }` and its like, or throws an InputError that names the key. */
export function parseWorldChange(profile: Profile, value: unknown): Partial<World> {
  return parseData(worldChangeSchema(profile), value);
}

/** What a typed value would mean in a test file: a number, a list in brackets, or a word. */
export function parseSetting(text: string): unknown {
  const items = /^\[(.*)\]$/s.exec(text)?.[1];
  if (items !== undefined) return items.split(/[\s,]+/).filter((item) => item !== '');
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : text;
}

/** How long a pulse on an input lasts, in `tmcl run` and in the debuggers. */
export const PULSE_US = 100_000;

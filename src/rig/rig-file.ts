// From a rig file to the twin's rig: millimetres become turns, and a machine that cannot exist is refused.
import type { Rig } from '../twin/rig.js';
import type { Path, Problem } from './fields.js';
import { type Position, type RigSpec, rigSchema } from './rig-schema.js';
import { isMapping } from './untyped-data.js';
import { YamlFile } from './yaml-file.js';

const MAX_POSITION_TURNS = 1e6;

/** A position in turns, and where it was written. */
interface Place {
  turns: number;
  written: string;
  path: Path;
}

/** Leaves out what the file did not mention. */
function pruned<Value extends object>(value: Value): Value {
  const entries = Object.entries(value).map(([key, item]) => [key, isMapping(item) ? pruned(item) : item]);
  const isGiven = (item: unknown): boolean => (isMapping(item) ? Object.keys(item).length > 0 : item !== undefined);
  return Object.fromEntries(entries.filter(([, item]) => isGiven(item)));
}

/**
 * `refusal` makes the error for the problems found, whose paths start at the rig's own keys.
 * @internal Its types would bring zod's into users' projects, where they need esModuleInterop.
 */
export function resolveRig(spec: RigSpec, refusal: (problems: Problem[]) => Error): Rig {
  const problems: Problem[] = [];
  const place = (position: Position | undefined, ...path: Path): Place | undefined => {
    if (position === undefined) return undefined;
    const { value, dimension, written } = position;
    const turns = dimension === 'angle' ? value : value / (spec.lead ?? Number.NaN);
    if (Math.abs(turns) <= MAX_POSITION_TURNS) return { turns, written, path };
    const cause = Number.isNaN(turns)
      ? 'is a length, so the rig needs "lead", the travel for one turn (such as lead: 5mm)'
      : `is beyond the limit of ${MAX_POSITION_TURNS} turns`;
    problems.push({ path, message: `${written} ${cause}` });
    return undefined;
  };
  const mustBe = (blamed: Place | undefined, side: 'below' | 'above', other: Place | undefined, what: string): void => {
    if (!blamed || !other || (side === 'below' ? blamed.turns < other.turns : blamed.turns > other.turns)) return;
    problems.push({ path: blamed.path, message: `${blamed.written} must be ${side} ${what}, at ${other.written}` });
  };

  const start = place(spec.start, 'start');
  const left = place(spec.switches?.left, 'switches', 'left');
  const right = place(spec.switches?.right, 'switches', 'right');
  const from = place(spec.switches?.reference?.[0], 'switches', 'reference', 0);
  const to = place(spec.switches?.reference?.[1], 'switches', 'reference', 1);
  const hysteresis = place(spec.switches?.hysteresis, 'switches', 'hysteresis');
  const leftStop = place(spec.hardStops?.left, 'hardStops', 'left');
  const rightStop = place(spec.hardStops?.right, 'hardStops', 'right');

  mustBe(left, 'below', right, 'the right switch');
  mustBe(from, 'below', to, 'the other end of the reference switch');
  mustBe(leftStop, 'below', rightStop, 'the right hard stop');
  if (hysteresis && hysteresis.turns < 0) {
    problems.push({ path: hysteresis.path, message: `${hysteresis.written} is negative; the hysteresis is 0 or more` });
  }
  if (problems.length === 0) {
    const { turns = 0, written = 'the default start of 0rev' } = start ?? {};
    const beyond = leftStop && turns < leftStop.turns ? leftStop : rightStop && turns > rightStop.turns && rightStop;
    if (beyond) {
      const message = `${written} is outside the hard stops: the ${String(beyond.path[1])} one is at ${beyond.written}`;
      problems.push({ path: (start ?? beyond).path, message });
    }
  }
  if (problems.length > 0) throw refusal(problems);

  return pruned<Rig>({
    supplyVolts: spec.supply,
    leadMm: spec.lead,
    startTurns: start?.turns,
    switches: {
      leftTurns: left?.turns,
      rightTurns: right?.turns,
      referenceTurns: from && to && [from.turns, to.turns],
      hysteresisTurns: hysteresis?.turns,
    },
    hardStops: { leftTurns: leftStop?.turns, rightTurns: rightStop?.turns },
    load: { torqueNm: spec.load?.torque, inertiaKgm2: spec.load?.inertia },
    inputs: { ...spec.inputs },
    encoder: { ...spec.encoder },
    instructionTimeUs: spec.instructionTime,
    motor: { holdingTorqueNm: spec.motor?.holdingTorque, pullOut: spec.motor?.pullOut },
    stallGuard: { ...spec.stallGuard },
  });
}

/** Reads the text of a rig file. An InputError names `file`, the line and the cause of everything wrong in it. */
export function parseRig(text: string, file = 'rig'): Rig {
  const yaml = new YamlFile(text, file);
  return resolveRig(yaml.parse(rigSchema), (problems) => yaml.refusal(problems));
}

// What move, home and load report, against the true shaft and the true memory of random twins on faulty lines.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { onTwin } from '../../test/support/host.js';
import { assemble } from '../language/assemble.js';
import { instruction } from '../protocol/instructions.js';
import { HostError } from './errors.js';
import { Memory } from './upload.js';

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const seldom = (arbitrary) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 3 }, { arbitrary, weight: 1 });
const quarters = (min, max) => fc.integer({ min: 4 * min, max: 4 * max }).map((count) => count / 4);

const rigs = fc.record({
  startTurns: quarters(0, 2),
  switches: fc.record({
    leftTurns: fc.constantFrom(0, 0, -1, undefined),
    rightTurns: fc.constantFrom(3, 5, undefined),
  }),
  hardStops: fc.record({ leftTurns: seldom(quarters(-2, 0)), rightTurns: maybe(quarters(2, 4)) }),
  load: fc.record({ torqueNm: fc.constantFrom(0, 0, 0, 1, 2.8, 6) }),
  supplyVolts: fc.constantFrom(48, 48, 48, 48, 24, 0),
});

/** With each resolution goes a pulse divisor that keeps the motor's speeds in their usual range. */
const settings = fc
  .record({
    resolution: fc.constantFrom(6, 6, 3, 4, 5, 8),
    speed: fc.constantFrom(1000, 2047, 400, 1000, 0),
    others: fc.subarray(
      ['SAP 149, 0, 1', 'SAP 181, 0, 100', 'SAP 212, 0, 2000', 'SAP 193, 0, 2', 'SAP 5, 0, 150', 'SAP 5, 0, 0'],
      {
        maxLength: 2,
      },
    ),
    prescaler: fc.constantFrom(6400, 6400, 1600, 6404, 0),
  })
  .map(({ resolution, speed, others, prescaler }) => ({
    stepsPerTurn: 200 << resolution,
    commands: [
      `SAP 140, 0, ${resolution}`,
      `SAP 154, 0, ${9 - resolution}`,
      `SAP 4, 0, ${speed}`,
      `SAP 210, 0, ${prescaler}`,
      ...others,
    ],
  }));

const OLD_PROGRAM = assemble('Again: MVP REL, 0, 300\nWAIT TICKS, 0, 7\nMVP ABS, 0, 0\nWAIT TICKS, 0, 7\nJA Again');
const PRIOR_STATES = {
  rest: [],
  turning: ['ROR 0, 300'],
  searching: ['RFS START, 0'],
  downloading: ['RAW 132, 0, 0, 0'],
  running: ['RAW 129, 1, 0, 0'],
  shutdown: ['SGP 80, 0, 1'],
};
/** What another host, or the supply, does at some moment of the call. */
const INTERFERENCES = {
  stop: ({ poke }) => poke('RAW 128, 0, 0, 0', 'RAW 133, 0, 0, 0', 'RFS STOP, 0', 'MST 0'),
  toZero: ({ poke }) => poke('RAW 133, 0, 0, 0', 'RFS STOP, 0', 'MVP ABS, 0, 0'),
  shutdown: ({ poke }) => poke('RAW 133, 0, 0, 0', 'SGP 80, 0, 1'),
};

const rate = maybe(fc.record({ rate: fc.constantFrom(0.01, 0.05, 0.2) }));
const situations = fc.record({
  rig: rigs,
  settings,
  prior: fc.constantFrom('rest', 'rest', 'rest', ...Object.keys(PRIOR_STATES)),
  faults: maybe(
    fc.record({
      drop: rate,
      corrupt: seldom(fc.constant({ rate: 0.02 })),
      duplicate: seldom(fc.constant({ rate: 0.02 })),
      delay: seldom(fc.constant({ rate: 0.02, byUs: 400_000 })),
      seed: fc.nat(),
    }),
  ),
  retries: fc.constantFrom(0, 3, 3),
  baudTiming: fc.boolean(),
});
const interferences = seldom(
  fc.tuple(fc.constantFrom(...Object.keys(INTERFERENCES)), fc.integer({ min: 0, max: 2500 })),
);

/** `onCommand` sees each command of the host just after the twin has executed it. */
async function prepare({ rig, settings, prior, faults, retries, baudTiming }, onCommand = () => {}) {
  const setup = onTwin({ rig, baudTiming, retries, timeoutMs: 300, after: (text) => void onCommand(text, setup.twin) });
  setup.twin.load(OLD_PROGRAM);
  setup.poke(...settings.commands, ...PRIOR_STATES[prior]);
  await setup.module.sleep(100);
  setup.transport.setFaults(faults ?? {});
  return setup;
}

async function outcomeOf(call) {
  try {
    return { ok: true, value: await call };
  } catch (error) {
    if (error instanceof HostError) return { ok: false, error };
    throw error;
  }
}

function interfere(setup, interference) {
  return interference
    ? setup.transport.clock.after(interference[1], () => INTERFERENCES[interference[0]](setup))
    : () => {};
}

const isSlow = ({ faults, baudTiming }) => baudTiming || faults !== undefined;
const isUndisturbed = ({ prior, faults }, interference) => prior === 'rest' && !faults && !interference;

it('a move that is reported as arrived has turned the shaft that far, and a free one is reported so', async () => {
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(
      situations,
      interferences,
      quarters(-3, 4),
      fc.boolean(),
      async (situation, interference, turns, by) => {
        const { stepsPerTurn } = situation.settings;
        const slipOf = (twin) => twin.read('position') / stepsPerTurn - twin.read('shaft');
        let began;
        let searchedUnchecked = false;
        const setup = await prepare(situation, (text, twin) => {
          if (!text.startsWith('MVP')) return;
          began = { slip: slipOf(twin), position: twin.read('position') };
          searchedUnchecked = setup.poke('RFS STATUS, 0') !== 0;
        });
        const { module, twin } = setup;
        const cancel = interfere(setup, interference);
        const steps = turns * stepsPerTurn;
        const { ok, value, error } = await outcomeOf(module[by ? 'moveBy' : 'moveTo'](steps, { timeoutMs: 60_000 }));
        cancel();
        seen.add(ok || (error.reason ?? error.name));

        expect([searchedUnchecked, twin.eeprom().program]).toEqual([false, OLD_PROGRAM.instructions]);
        if (!ok) {
          const blamesMotor = error.reason === 'stall' && twin.read('axis.stopOnStall') === 0;
          if (blamesMotor) expect(twin.diagnostics.map(({ code }) => code)).toContain('lost-steps');
          const isFree = twin.diagnostics.every(({ code }) => code === 'acceleration-window');
          const canMove = twin.read('axis.maxPositioningSpeed') > 0 && twin.read('axis.maxAcceleration') > 0;
          expect(isUndisturbed(situation, interference) && isFree && canMove && situation.rig.supplyVolts > 0).toBe(
            false,
          );
          return;
        }
        expect(value).toBe(by ? began.position + steps : steps);
        // A program or another host may send the motor on as soon as it has arrived.
        if (situation.prior !== 'running' && !interference)
          expect([twin.read('position'), twin.read('speed')]).toEqual([value, 0]);
        if (situation.prior !== 'rest' || interference) return;
        // With a prescaler of 0 or with flags only the angle is known, which a slow line shows too seldom.
        if (![6400, 1600].includes(twin.read('axis.encoderPrescaler')) && isSlow(situation)) return;
        // The documented 1/16 turn, and one step of the encoder at each end.
        expect(Math.abs(slipOf(twin) - began.slip)).toBeLessThanOrEqual(1 / 16 + 2 / 256);
      },
    ),
  );
  expect([...seen]).toEqual(expect.arrayContaining([true, 'stall', 'HostError']));
});

it('a search that is reported as done has left position 0 at the switch, and one that did is reported so', async () => {
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(situations, interferences, fc.boolean(), async (situation, interference, homedBefore) => {
      let [found, startedUs] = [false, 0];
      const setup = await prepare(situation, (text, twin) => {
        if (text === 'RFS START, 0') [found, startedUs] = [false, twin.nowUs];
      });
      const { module, twin } = setup;
      if (homedBefore) await outcomeOf(module.home({ timeoutMs: 10_000 }));
      found = false;
      twin.log.onActivity = ({ text }) => {
        found ||= text === 'the reference search found zero';
      };
      const calledUs = twin.nowUs;
      const cancel = interfere(setup, interference);
      const { ok, error } = await outcomeOf(module.home({ timeoutMs: 30_000 }));
      cancel();
      seen.add(ok || (error.reason ?? error.name));

      expect(twin.eeprom().program).toEqual(OLD_PROGRAM.instructions);
      if (!ok) {
        // A search may find its zero although the motor hit a hard stop behind the switch. That stall is real.
        const stalled = error.reason === 'stall' && twin.diagnostics.some(({ code }) => code === 'lost-steps');
        expect(found && isUndisturbed(situation, interference) && error.reason !== 'timeout' && !stalled).toBe(false);
        return;
      }
      // A search that is stopped and sent back to 0 between two looks seems to have found the same zero point again.
      if (interference?.[0] === 'toZero' && (isSlow(situation) || calledUs + 1000 * interference[1] - startedUs < 3e5))
        return;
      expect(found).toBe(true);
      if (situation.prior !== 'running') expect(twin.read('shaft')).toBeCloseTo(situation.rig.switches.leftTurns, 1);
    }),
  );
  expect([...seen]).toEqual(expect.arrayContaining([true, 'driver']));
});

it('after a load, the memory holds what the report says', async () => {
  const seen = new Set();
  const lossy = fc.record({ drop: fc.record({ rate: fc.constantFrom(0.05, 0.2) }), seed: fc.nat() });
  await fc.assert(
    fc.asyncProperty(
      situations,
      maybe(lossy),
      fc.integer({ min: 1, max: 6 }),
      fc.boolean(),
      async (situation, faults, length, verify) => {
        const setup = await prepare({ ...situation, faults: faults ?? situation.faults });
        const { module, twin, poke } = setup;
        const instructions = Array.from({ length }, (_, address) => instruction(1, 0, 0, 100 + address));
        const { ok, error } = await outcomeOf(module.upload({ instructions }, { verify }));
        const aftermath = error?.aftermath ?? Memory.unchanged;
        const said = ok ? 'stored' : Object.keys(Memory).find((key) => aftermath.startsWith(Memory[key]));
        seen.add(said);

        const { program } = twin.eeprom();
        const holds = (cells) => JSON.stringify(program.slice(0, cells.length)) === JSON.stringify(cells);
        const truth = holds([...instructions, instruction(0)])
          ? 'new'
          : holds(OLD_PROGRAM.instructions)
            ? 'old'
            : holds([instruction(28)]) && 'stops';
        const allowed = {
          stored: ['new'],
          unverified: ['new'],
          unchanged: ['old'],
          incomplete: ['stops'],
          maybeDisabled: ['old', 'stops'],
          maybeComplete: ['new', 'stops'],
        };
        expect(allowed[said]).toContain(truth);
        expect(poke('RAW 135, 0, 0, 0') >>> 24).not.toBe(4);
        expect(Math.abs(twin.read('axis.targetSpeed') - 102) > 3).toBe(true);
      },
    ),
    // Few runs get as far as the verification and then fail.
    { numRuns: 4 * (fc.readConfigureGlobal().numRuns ?? 100) },
  );
  expect([...seen]).toEqual(expect.arrayContaining(['stored', 'unchanged', 'incomplete', 'unverified']));
});

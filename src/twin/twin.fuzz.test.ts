// Properties that hold for any program on any machine.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { coolStepRuns, play, runs, startRun } from '../../test/support/random-runs.js';
import { AXIS_PARAMETERS } from '../profile/axis-parameters.js';
import { TMCM_1180 } from '../profile/tmcm-1180.js';
import { namedSignalsOf } from './signal-names.js';
import { Twin } from './twin.js';

const EVERY_SIGNAL = [...namedSignalsOf(TMCM_1180), ...AXIS_PARAMETERS.map(({ name }) => `axis.${name}`)];
const stateOf = (twin) => JSON.stringify(twin.snapshot());
const seenOf = (twin) => ({
  signals: twin.signals(),
  axis: AXIS_PARAMETERS.map(({ name }) => twin.read(`axis.${name}`)),
  instructions: twin.instructions,
  diagnostics: twin.diagnostics.map(({ code, time, count }) => ({ code, time, count })),
});

function inChunks(twin, sizes, between = () => {}) {
  let next = 0;
  return (us) => {
    for (let left = us; left > 0; next++) {
      const chunk = Math.min(left, sizes[next % sizes.length]);
      twin.advance(chunk);
      between();
      left -= chunk;
    }
  };
}

const chunkSizes = fc
  .array(fc.oneof(fc.integer({ min: 1, max: 200 }), fc.integer({ min: 1, max: 50_000 })))
  .map((sizes) => [...sizes, 997]);

test('advancing in any chunks gives the same state', () => {
  fc.assert(
    fc.property(runs, chunkSizes, (run, sizes) => {
      const [whole, chunked] = [startRun(run), startRun(run)];
      expect(play(chunked, run.operations, inChunks(chunked, sizes))).toEqual(play(whole, run.operations));
      expect(stateOf(chunked)).toBe(stateOf(whole));
    }),
  );
});

test('a snapshot, carried through JSON into a used twin, runs on identically', () => {
  fc.assert(
    fc.property(runs, runs, fc.nat(25), (run, other, cut) => {
      const original = startRun(run);
      play(original, run.operations.slice(0, cut));
      const copy = startRun({ ...other, rig: run.rig });
      play(copy, other.operations);
      copy.restore(JSON.parse(stateOf(original)));
      const rest = [...run.operations.slice(cut), ...other.operations];
      expect(play(copy, rest)).toEqual(play(original, rest));
      expect(JSON.parse(stateOf(copy))).toEqual(JSON.parse(stateOf(original)));
    }),
  );
});

test('a snapshot is not changed by what the twin does afterwards', () => {
  fc.assert(
    fc.property(runs, (run) => {
      const twin = startRun(run);
      const snapshot = twin.snapshot();
      const before = JSON.stringify(snapshot);
      play(twin, run.operations);
      twin.restore(snapshot);
      play(twin, run.operations);
      expect(JSON.stringify(snapshot)).toBe(before);
    }),
  );
});

test.each([
  ['on any machine', runs],
  ['while coolStep regulates', coolStepRuns],
])('no event is missed %s: looking at it all the time changes nothing', (_name, someRuns) => {
  fc.assert(
    fc.property(someRuns, (run) => {
      const [scheduled, polled] = [startRun(run), startRun(run)];
      for (const operation of run.operations) {
        play(scheduled, [operation]);
        play(
          polled,
          [operation],
          inChunks(polled, [613, 89, 2311], () => polled.set({})),
        );
        expect(seenOf(polled)).toEqual(seenOf(scheduled));
      }
    }),
  );
});

test('a watch changes nothing, and every watched signal is monotonic between two visits', () => {
  fc.assert(
    fc.property(runs, fc.constantFrom(...EVERY_SIGNAL, 'var1'), (run, signal) => {
      const [plain, watched] = [startRun(run), startRun(run)];
      const [read, readPlain] = [watched.reader(signal), plain.reader(signal)];
      for (const operation of run.operations) {
        const visits = [];
        const visit = () => visits.push([watched.nowUs, read()]);
        play(watched, [operation], (us) => watched.advance(us, { signals: [signal], visit }));
        play(plain, [operation], (us) => {
          const endUs = plain.nowUs + us;
          for (const [index, [toUs, to]] of visits.entries()) {
            const [fromUs, from] = visits[index - 1] ?? [toUs, to];
            let last = from;
            for (let part = 1; part < 4 && toUs - fromUs > 4; part++) {
              plain.advance(fromUs + Math.floor(((toUs - fromUs) * part) / 4) - plain.nowUs);
              const value = readPlain();
              if ((value - last) * (to - value) < 0)
                throw new Error(`${signal} went ${last}, ${value}, ${to} by ${toUs} µs`);
              last = value;
            }
          }
          plain.advance(endUs - plain.nowUs);
        });
      }
      expect(stateOf(watched)).toBe(stateOf(plain));
    }),
  );
});

test('every reading is a number, and the shaft stays within its hard stops', () => {
  fc.assert(
    fc.property(runs, (run) => {
      const twin = startRun(run);
      const { leftTurns = -Infinity, rightTurns = Infinity } = run.rig.hardStops ?? {};
      const shaft = twin.reader('shaft');
      const holds = () => shaft() >= leftTurns - 1e-9 && shaft() <= rightTurns + 1e-9;
      play(twin, run.operations, (us) => {
        expect(twin.advance(us, { signals: ['shaft'], holds })).toBe(true);
        expect(EVERY_SIGNAL.filter((signal) => !Number.isFinite(twin.read(signal)))).toEqual([]);
      });
      expect(JSON.stringify(twin.snapshot().state)).not.toMatch(/":null/);
    }),
  );
});

test('any seven bytes, as a command or in a program, get an answer or a diagnostic and no exception', () => {
  const byte = fc.oneof(fc.nat(255), fc.nat(3));
  const value = fc.oneof(fc.integer(), fc.nat(2100), fc.constant(1234));
  const anything = fc.record({
    opcode: fc.oneof(fc.nat(255), fc.nat(39), fc.integer({ min: 128, max: 139 })),
    type: byte,
    motor: byte,
    value,
  });
  fc.assert(
    fc.property(fc.array(anything, { maxLength: 60, size: 'max' }), (cells) => {
      const twin = new Twin();
      twin.load({ instructions: cells });
      twin.start();
      for (const command of cells) {
        const answer = twin.execute(command);
        if (answer === undefined) expect(command).toMatchObject({ opcode: 137, value: 1234 });
        else expect(answer.value | 0).toBe(answer.value);
        twin.advance(3000);
      }
      twin.advance(2e6);
      expect(EVERY_SIGNAL.filter((signal) => !Number.isFinite(twin.read(signal)))).toEqual([]);
    }),
  );
});

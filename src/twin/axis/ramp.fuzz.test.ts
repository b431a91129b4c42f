// The closed form against a naive integrator, written from the data sheet's description and sharing no code with it.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { testTwin } from '../../../test/support/twin.js';

/** The chip, one tick at a time: derive a wanted speed, slew towards it by A/256, make steps. */
function naiveChip({ vMax, vMin, a, rd, pd }) {
  const tickSeconds = (32 * 2 ** rd) / 16e6;
  const stepsPerTick = (16e6 / 65536 / 2 ** pd) * tickSeconds;
  const gain = a / (128 * 2 ** (rd - pd));
  const chip = { x: 0, v: 0, mode: 0, target: 0, targetSpeed: 0, vMax, ticks: 0, tickSeconds, stepsPerTick };
  chip.tick = () => {
    const d = chip.target - chip.x;
    const left = Math.abs(d - chip.v * stepsPerTick);
    const curve = chip.mode === 1 ? gain * left : Math.sqrt(2048 * gain * left);
    const wanted = chip.mode === 2 ? chip.targetSpeed : Math.sign(d) * Math.min(chip.vMax, Math.max(vMin, curve));
    const before = chip.v;
    chip.v += Math.max(-a / 256, Math.min(a / 256, wanted - chip.v));
    chip.x += ((before + chip.v) / 2) * stepsPerTick;
    // In whole ticks it cannot land exactly: it passes the target with a few ticks' worth of speed left.
    const slack = vMin + (8 * a) / 256;
    const passed = Math.sign(chip.target - chip.x) !== Math.sign(d);
    if (chip.mode !== 2 && passed && Math.abs(chip.v) <= slack) Object.assign(chip, { x: chip.target, v: 0 });
    chip.ticks++;
  };
  return chip;
}

const int = (min, max) => fc.integer({ min, max });
// Nearer 2047, soft mode only just stops in time, and a single tick decides how long its tail is.
const setups = fc.record({
  vMax: int(100, 1950),
  vMin: fc.constantFrom(1, 1, 20),
  a: int(20, 100),
  rd: int(3, 7),
  pd: int(0, 3),
});

function both(setup) {
  const module = testTwin();
  module.ok(
    `SAP 4, 0, ${setup.vMax}; SAP 130, 0, ${setup.vMin}; SAP 5, 0, ${setup.a}; SAP 153, 0, ${setup.rd}; SAP 154, 0, ${setup.pd}`,
  );
  return { module, chip: naiveChip(setup) };
}

test('a move ends exactly on its target, within 2% of the time that the integrator takes', () => {
  fc.assert(
    fc.property(setups, int(2000, 60_000), fc.constantFrom(1, -1), int(0, 1), (setup, length, sign, mode) => {
      const { module, chip } = both(setup);
      module.ok(`MVP ABS, 0, ${sign * length}; SAP 138, 0, ${mode}`);
      Object.assign(chip, { mode, target: sign * length });
      const seconds = module.settle(36_000);
      while (chip.x !== chip.target) chip.tick();
      expect(module.read('position')).toBe(sign * length);
      expect(Math.abs(seconds / (chip.ticks * chip.tickSeconds) - 1)).toBeLessThan(0.02);
    }),
  );
});

test('with new targets, speeds and modes in flight, it follows the integrator all the way', () => {
  const change = fc.oneof(
    fc.record({ mode: int(0, 1), target: int(-30_000, 30_000) }),
    fc.record({ mode: fc.constant(2), targetSpeed: int(-2047, 2047) }),
    fc.record({ vMax: int(0, 2047) }),
  );
  fc.assert(
    fc.property(setups, fc.array(fc.tuple(change, int(1, 30)), { minLength: 2, maxLength: 6 }), (setup, changes) => {
      const { module, chip } = both(setup);
      let farthest = 0;
      for (const [registers, looks] of changes) {
        const { mode, target, targetSpeed, vMax } = registers;
        if (vMax !== undefined) module.ok(`SAP 4, 0, ${vMax}`);
        else module.ok(mode === 2 ? `ROR 0, ${targetSpeed}` : `MVP ABS, 0, ${target}; SAP 138, 0, ${mode}`);
        Object.assign(chip, registers);
        for (let look = 0; look < looks; look++) {
          for (let tick = 0; tick < 500; tick++) chip.tick();
          module.ms(500 * chip.tickSeconds * 1000);
          farthest = Math.max(farthest, Math.abs(chip.x));
          expect(Math.abs(module.read('position') - chip.x)).toBeLessThan(
            3 + 0.02 * farthest + 8 * 2047 * chip.stepsPerTick,
          );
        }
      }
    }),
  );
});

test('whatever the registers, a move arrives, and no faster than its limits allow', () => {
  const extremes = fc.record({
    vMax: int(1, 2047),
    vMin: int(0, 2047),
    a: int(1, 2047),
    rd: int(0, 13),
    pd: int(0, 13),
  });
  const distances = fc.oneof(int(-3, 3), int(-5000, 5000), int(-(2 ** 22), 2 ** 22));
  fc.assert(
    fc.property(
      extremes,
      fc.boolean(),
      fc.array(fc.tuple(distances, fc.nat(3e6)), { minLength: 1, maxLength: 4 }),
      (setup, soft, moves) => {
        const { module } = both({ ...setup, vMin: soft ? Math.max(1, setup.vMin) : setup.vMin });
        const speed = module.twin.reader('speed');
        const slewPerUs = (1953.125 * setup.a) / 2 ** setup.rd / 1e6;
        // Braking that takes less than 1/50,000 of a step is skipped.
        const deadStopSpeed = Math.sqrt(setup.vMin ** 2 + (16 * setup.a * 2 ** (setup.pd - setup.rd)) / 50_000);
        let last = [0, 0];
        const visit = () => {
          const stoppedDead = speed() === 0 && module.read('axis.positionReached') === 1;
          const allowed = 2 + slewPerUs * (module.twin.nowUs - last[0]) + (stoppedDead ? deadStopSpeed : 0);
          expect(Math.abs(speed() - last[1])).toBeLessThanOrEqual(allowed);
          expect(Math.abs(speed())).toBeLessThanOrEqual(setup.vMax);
          last = [module.twin.nowUs, speed()];
        };
        for (const [target, us] of moves) {
          module.ok(`MVP ABS, 0, ${target}; SAP 138, 0, ${Number(soft)}`);
          module.twin.advance(us, { signals: ['speed'], visit });
        }
        expect(module.twin.runToRest(1e15, { signals: ['speed'], visit })).toBe(true);
        expect(module.read('position')).toBe(moves.at(-1)[0]);
      },
    ),
  );
});

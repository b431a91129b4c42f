// Properties that hold on every module, for any program on any of its axes.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commands, play, programs, rigs, startRun } from '../../test/support/random-runs.js';
import { PROFILES } from '../profile/modules.js';
import { instruction, instructionSpec, Opcode } from '../protocol/instructions.js';
import { namedSignalsOf } from './signal-names.js';

const stateOf = (twin) => JSON.stringify(twin.snapshot());
const hasMotor = ({ opcode }) => instructionSpec(opcode)?.operands.some(({ refersTo }) => refersTo === 'motor');
const onAxis = (cell, motor) => (hasMotor(cell) ? { ...cell, motor } : cell);
const cell = (opcode, types, motors, values) =>
  fc
    .tuple(...[types, motors, values].map((some) => fc.constantFrom(...some)))
    .map((parts) => instruction(opcode, ...parts));

const ofSiblings = fc.oneof(
  cell(Opcode.SAP, [193], [0], [4, 5, 6, 7, 8, 66, 68, 133]),
  cell(Opcode.RFS, [0], [0], [0]),
  cell(Opcode.SAP, [150, 205, 179], [0], [0, 1, 4]),
  cell(Opcode.SCO, [1], [0], [-9000, 40, 20_000]),
);
const ofSeveral = fc.oneof(
  cell(Opcode.MVP, [2], [0x43, 0x47, 0x86, 0xbf], [1]),
  cell(Opcode.SGP, [79, 90], [0], [0, 1, 3]),
  cell(Opcode.SAP, [213], [0, 1, 2], [0, 1]),
);
const waitUs = fc.oneof(fc.nat(2000), fc.nat(300_000));

function runsOn(profile) {
  const axis = fc.nat(profile.axes - 1);
  const ofAxis = ({ number, has, switchInputs }) =>
    rigs.map(({ startTurns, switches, hardStops, load, encoder }) => [
      number,
      {
        startTurns,
        switches: { ...switches, ...(switchInputs.home !== undefined && { homeTurns: [0.05, 0.08] }) },
        hardStops,
        load: { torqueNm: (load?.torqueNm ?? 0) / 10 },
        ...(has('encoderPosition') && { encoder }),
      },
    ]);
  const spread = fc.tuple(fc.oneof(commands, commands, ofSiblings), axis).map(([one, motor]) => onAxis(one, motor));
  const send = fc.oneof({ weight: 5, arbitrary: spread }, ofSeveral);
  return fc.record({
    rig: fc
      .tuple(...profile.axisProfiles.map(ofAxis))
      .map((axes) => ({ module: profile.name, axes: Object.fromEntries(axes) })),
    program: fc
      .tuple(programs, axis)
      .map(([cells, from]) => cells.map((one, at) => onAxis(one, (from + at) % profile.axes))),
    operations: fc.array(fc.record({ action: fc.record({ send }), us: waitUs }), { maxLength: 30, size: 'max' }),
  });
}

const runs = fc.oneof(...PROFILES.slice(1).map(runsOn));

test('no event is missed, and a snapshot runs on identically', () => {
  fc.assert(
    fc.property(runs, (run) => {
      const [whole, polled] = [startRun(run), startRun(run)];
      for (const operation of run.operations) {
        play(polled, [operation], (us) => {
          for (let left = us; left > 0; left -= 2311) {
            polled.advance(Math.min(left, 2311));
            polled.set({});
          }
        });
        play(whole, [operation]);
        expect(polled.signals()).toEqual(whole.signals());
      }
      const copy = startRun(run);
      copy.restore(JSON.parse(stateOf(whole)));
      expect(play(copy, run.operations)).toEqual(play(whole, run.operations));
      expect(JSON.parse(stateOf(copy))).toEqual(JSON.parse(stateOf(whole)));
      expect(namedSignalsOf(whole.profile).filter((signal) => !Number.isFinite(whole.read(signal)))).toEqual([]);
    }),
  );
});

test('an axis does the same whatever the others do', () => {
  const sixAxes = runsOn(PROFILES.find(({ axes }) => axes === 6));
  fc.assert(
    fc.property(sixAxes, fc.nat(5), ({ rig, operations }, axis) => {
      const own = operations.filter(({ action: { send } }) => hasMotor(send) && send.motor < 6 && send.type !== 213);
      const [together, alone] = [0, 1].map(() => startRun({ rig, program: [] }));
      const signals = ['position', 'speed', 'shaft', 'current', 'stallGuard', 'homeSwitch', 'targetPosition'];
      const seen = (twin) => signals.map((signal) => twin.read(`axis${axis}.${signal}`));
      for (const operation of own) {
        play(together, [operation]);
        if (operation.action.send.motor === axis) play(alone, [operation]);
        else alone.advance(operation.us);
        expect(seen(together)).toEqual(seen(alone));
      }
    }),
  );
});

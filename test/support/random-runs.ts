// Random machines, programs and operations on a twin, for property tests.
import fc from 'fast-check';
import { AXIS_PARAMETERS } from '../../src/profile/axis-parameters.js';
import { Control } from '../../src/protocol/control.js';
import { instruction, Opcode } from '../../src/protocol/instructions.js';
import { Twin } from '../../src/twin/twin.js';
import { FAULTS } from '../../src/twin/world.js';

const int = (min, max) => fc.integer({ min, max });
const hundredths = (min, max) => int(min * 100, max * 100).map((count) => count / 100);
const some = (shape) => fc.record(shape, { requiredKeys: [], noNullPrototype: true });
const cell = (opcode, type = 0, motor = 0, value = 0) =>
  fc
    .tuple(...[opcode, type, motor, value].map((part) => (typeof part === 'number' ? fc.constant(part) : part)))
    .map((parts) => instruction(...parts));
const of = fc.constantFrom;
const often = (weight, arbitrary) => ({ weight, arbitrary });

/** Small, so that a short run meets its switches and stops. */
export const rigs = some({
  supplyVolts: of(18, 24, 48),
  startTurns: hundredths(-0.3, 0.3),
  switches: some({
    leftTurns: hundredths(-0.5, 0),
    rightTurns: hundredths(0, 0.5),
    referenceTurns: fc.tuple(hundredths(-0.2, 0.2), hundredths(0, 0.1)).map(([from, width]) => [from, from + width]),
    hysteresisTurns: hundredths(0, 0.05),
  }),
  hardStops: some({ leftTurns: hundredths(-0.8, -0.3), rightTurns: hundredths(0.3, 0.8) }),
  load: some({ torqueNm: hundredths(0, 4), inertiaKgm2: of(0, 0.001, 0.01) }),
  encoder: some({ counts: of(100, 1000, 4096, 60000) }),
  instructionTimeUs: of(37, 100, 1000),
});

const PROGRAM_LENGTH = 24;
const address = int(0, PROGRAM_LENGTH);
const interrupt = of(0, 1, 3, 15, 21, 27, 28, 39, 40);
const sap = (number, value) => cell(Opcode.SAP, number, 0, value);
const writable = AXIS_PARAMETERS.filter((spec) => spec.access !== 'R');

const settings = fc.oneof(
  often(
    4,
    of(...writable).chain((spec) => sap(spec.number, int(Math.max(spec.min, -20000), Math.min(spec.max, 20000)))),
  ),
  sap(of(4, 5, 130, 181, 182), of(0, 1, 20, 300, 2047)),
  sap(of(6, 183, 200), of(0, 40, 128, 255)),
  sap(of(138, 193, 149, 173), int(0, 3)),
  sap(172, int(1, 15)),
  sap(169, 3),
  sap(212, of(0, 30, 49, 50, 200, 3000)),
  sap(210, of(6400, 6404, 6408, 3200)),
  sap(of(204, 214), int(1, 20)),
);

const motions = fc.oneof(
  cell(Opcode.MVP, int(0, 1), 0, int(-15000, 15000)),
  cell(Opcode.MVP, 1, 0, int(-40, 40)),
  cell(of(Opcode.ROR, Opcode.ROL), 0, 0, int(0, 2100)),
  cell(of(Opcode.MST, Opcode.RFS), int(0, 1)),
);

export const commands = fc.oneof(
  often(4, settings),
  often(4, motions),
  cell(Opcode.SGP, of(0, 1, 27, 28, 39, 40), 3, int(0, 7)),
  cell(of(Opcode.EI, Opcode.EI, Opcode.DI), fc.oneof(interrupt, of(255))),
  cell(Opcode.VECT, interrupt, 0, address),
  cell(Opcode.GAP, of(...AXIS_PARAMETERS.map((spec) => spec.number))),
  cell(of(Opcode.SGP, Opcode.GGP, Opcode.AGP, Opcode.STGP), int(0, 3), 2, int(-5, 5)),
  cell(of(Opcode.GGP, Opcode.SGP), of(68, 77, 80, 132, 133), 0, int(0, 2)),
  cell(of(Opcode.SIO, Opcode.GIO), int(0, 1), 2, int(0, 1)),
  cell(of(Opcode.CALC, Opcode.CALCX), int(0, 10), 0, int(-3, 3)),
  cell(int(0, 127), int(0, 255), of(0, 0, 2, 3, 255), fc.integer()),
);

export const programs = fc.array(
  fc.oneof(
    often(8, commands),
    often(3, cell(Opcode.WAIT, int(0, 4), 0, int(0, 20))),
    often(2, cell(of(Opcode.JC, Opcode.JC, Opcode.JA, Opcode.CSUB), int(0, 12), 0, address)),
    cell(of(Opcode.COMP, Opcode.RSUB, Opcode.RETI, Opcode.CLE), 0, 0, int(-3, 3)),
  ),
  { maxLength: PROGRAM_LENGTH, size: 'max' },
);

const worldChanges = fc.oneof(
  some({ in0: of(0, 1023), in1: of(0, 700), torqueNm: hundredths(0, 5) }),
  some({ leftSwitch: of(0, 1, 'auto'), rightSwitch: of(0, 1, 'auto'), shutdown: of('low', 'high') }),
  some({
    supplyVolts: of(0, 24, 48),
    driverFaults: fc.subarray([...FAULTS], { maxLength: 1 }),
    stepRate: int(-30000, 30000),
  }),
);

/** Each is followed by a wait of `us`. */
export const operations = fc.array(
  fc.record({
    action: fc.oneof(
      often(12, fc.record({ send: commands })),
      often(2, fc.record({ set: worldChanges })),
      fc.record({
        send: cell(
          of(Control.stop, Control.run, Control.run, Control.step, Control.reset, Control.restart),
          int(0, 1),
          0,
          of(0, 1234),
        ),
      }),
    ),
    us: fc.oneof(of(0), int(0, 2000), int(0, 300_000)),
  }),
  { maxLength: 25, size: 'max' },
);

export const runs = fc.record({ rig: rigs, program: programs, operations });

// biome-ignore format: a table
const coolStepSettings = [
  sap(6, of(128, 200, 255)), sap(168, int(0, 1)), sap(169, int(0, 3)), sap(170, int(0, 5)), sap(171, int(0, 3)),
  sap(172, int(1, 10)), sap(173, int(0, 1)), sap(174, int(-8, 30)), sap(140, of(0, 3, 6)), sap(181, of(0, 300)),
  sap(182, of(0, 200)), sap(183, 160), sap(254, of(0, 0, 2)),
];

/** Moves that are long enough for coolStep to go down, some of them while pulses from outside turn the shaft. */
export const coolStepRuns = fc.record({
  rig: fc.record({ load: fc.record({ torqueNm: hundredths(0, 3.5) }) }),
  program: fc.tuple(...coolStepSettings),
  operations: fc.array(
    fc.record({
      action: fc.oneof(
        fc.record({ send: cell(Opcode.MVP, 0, 0, int(-30_000, 30_000)) }),
        fc.record({ send: cell(Opcode.ROR, 0, 0, int(-1500, 1500)) }),
        fc.record({ send: fc.oneof(...coolStepSettings) }),
        fc.record({ set: fc.record({ torqueNm: hundredths(0, 4), stepRate: of(-20_000, -3000, 3000, 20_000) }) }),
      ),
      us: of(2000, 40_000, 300_000),
    }),
    { minLength: 6, maxLength: 10 },
  ),
});

export function startRun({ rig, program }) {
  const twin = new Twin({ rig });
  twin.load({ instructions: program });
  twin.start();
  return twin;
}

/** Gives the answers. `advance` lets the time of each wait pass. */
export function play(twin, steps, advance = (us) => twin.advance(us)) {
  return steps.map(({ action, us }) => {
    const answer = action.send ? twin.execute(action.send) : twin.set(action.set);
    advance(us);
    return answer;
  });
}

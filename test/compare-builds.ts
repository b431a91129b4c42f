// Gives two builds the same random work through their public exports and their traces, and demands the same results to
// the last bit.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { ROOT } from './support/cli.js';
import { act, pollingRuns, startPolling } from './support/polling-runs.js';
import { commands, coolStepRuns, operations, programs, rigs, runs } from './support/random-runs.js';
import { cell, program, source } from './support/random-sources.js';

const load = (root, file) => createRequire(import.meta.url)(join(root, 'dist', file));
const builds = [process.env.OTHER_BUILD, ROOT].map((root) => ({
  ...load(root, 'index.js'),
  ...load(root, 'recording/trace.js'),
}));
const of = fc.constantFrom;
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

/** What the runs have met, to show that they reach the corners. */
const met = new Set();
afterAll(() => console.log(`Met: ${[...met].sort().join(', ')}`));

function describeError({ name, message, reason, aftermath }) {
  met.add(reason ? `${name} ${reason}` : name);
  return { name, message, reason, aftermath };
}

/** `observe` gives all that one build shows. It is compared as JSON, so the order of keys counts too. */
function identical(name, inputs, observe) {
  test(name, () =>
    fc.assert(
      fc.asyncProperty(inputs, async (input) => {
        const seen = [];
        for (const build of builds) seen.push(JSON.stringify(await observe(build, input), undefined, 1));
        for (const [, code] of seen[0].matchAll(/"code": "(.*)"/g)) met.add(code);
        expect(seen[1]).toBe(seen[0]);
      }),
    ),
  );
}

const PARAMETERS = [0, 1, 2, 3, 8, 9, 135, 138, 180, 196, 197, 206, 207, 208, 209, 215].map(
  (number) => `axis.${number}`,
);
const stateOf = (twin, parameters = PARAMETERS) => ({
  nowUs: twin.nowUs,
  instructions: twin.instructions,
  signals: twin.signals(),
  parameters: parameters.map((signal) => twin.read(signal)),
  diagnostics: twin.diagnostics,
  world: { ...twin.world },
});

const extras = fc.array(fc.oneof(cell, of('powerCycle', 'restore', 'start'), commands), { maxLength: 25 });
const watched = fc.subarray(['position', 'speed', 'encoder', 'pc', 'var1', 'axis.8', 'axis.215', 'current']);

function traceOf({ Trace }, twin, signals, seen) {
  const options = { format: 'csv', intervalUs: 1e9, signals: signals.map((signal) => ({ name: signal, signal })) };
  return new Trace(twin, (bytes) => seen.push(String(Buffer.from(bytes))), options);
}

/** Random commands seldom complete the set-up of an interrupt. These do, with handlers in the program. */
const interrupts = fc.array(fc.tuple(of(0, 1, 2, 3, 15, 21, 27, 28, 39, 40), fc.nat(12), of(1, 2, 3, 20)), {
  maxLength: 6,
});
const setUp = ([number, handler, setting]) => [
  `VECT ${number}, ${handler}`,
  `SGP ${number}, 3, ${setting}`,
  `EI ${number}`,
  'EI 255',
];

identical(
  'twins: programs, rigs, commands and watches',
  fc.tuple(fc.oneof(runs, runs, coolStepRuns), extras, maybe(watched), interrupts),
  (kit, input) => {
    const [{ rig, program, operations }, extras, signals, interrupts] = input;
    const twin = new kit.Twin({ rig });
    const seen = [];
    const watch = signals && traceOf(kit, twin, signals, seen);
    twin.setUserFunction(1, ({ value }) => (value > 0 ? value % 7 : undefined));
    twin.load({ instructions: [...program, kit.parseCommand('RETI'), kit.parseCommand('JA 0')] });
    for (const text of interrupts.flatMap(setUp)) seen.push(twin.execute(kit.parseCommand(text)));
    twin.start();
    let snapshot = twin.snapshot();
    for (const [index, { action, us }] of operations.entries()) {
      seen.push(action.send ? twin.execute(action.send) : twin.set(action.set));
      const extra = extras[index];
      if (extra === 'restore') twin.restore(snapshot);
      else if (extra) seen.push(typeof extra === 'string' ? twin[extra]() : twin.execute(extra));
      if (index % 4 === 0) snapshot = twin.snapshot();
      seen.push(twin.advance(us, watch), watch?.finish(), stateOf(twin));
    }
    const restarted = new kit.Twin({ rig, eeprom: twin.eeprom() });
    return [seen, twin.runToRest(2e6), stateOf(twin), twin.eeprom(), stateOf(restarted)];
  },
);

identical('twins: polling loops on several axes', fc.tuple(pollingRuns, maybe(watched)), (kit, [run, signals]) => {
  const { twin } = startPolling(kit.Twin, run);
  const seen = [];
  const trace =
    signals &&
    traceOf(
      kit,
      twin,
      signals.filter((signal) => signal !== 'axis.215' && signal !== 'encoder'),
      seen,
    );
  for (const { action, us } of run.operations)
    seen.push(act(twin, action), twin.advance(us, trace), trace?.finish(), stateOf(twin, []));
  return seen;
});

const texts = fc.oneof(
  source,
  fc.oneof(program, programs).map((cells) => builds[0].disassemble(cells)),
);

identical(
  'the assembler and the linter',
  fc.tuple(texts, of(undefined, 'tmcm-1180', 'tmcm-6110', 'none')),
  (kit, [text, module]) => {
    const assembly = kit.assemble(text, { module });
    const { ok, instructions, locations, diagnostics } = assembly;
    return [ok, instructions, locations, diagnostics, kit.lint(assembly, { module }), kit.disassemble(instructions)];
  },
);

const EXAMPLE_RIGS = ['slide', 'shuttle', 'stall-homing', 'cool-step'].map((name) =>
  readFileSync(join(ROOT, `examples/${name}.rig.yaml`), 'utf8'),
);
const rigEdits = fc.tuple(
  of(...EXAMPLE_RIGS),
  fc.nat(),
  fc.nat(2),
  of('', '9', '-', '\u2212', '\n', 'inputs: { in1: 2000 }\n'),
);

identical('rig files', rigEdits, (kit, [text, at, cut, inserted]) => {
  try {
    return kit.parseRig(text.slice(0, at % text.length) + inserted + text.slice((at % text.length) + cut));
  } catch (error) {
    return describeError(error);
  }
});

const goals = fc.oneof(
  fc.record({ position: fc.record({ min: fc.integer({ min: -3000, max: 3000 }) }) }),
  fc.record({ speed: of(0, 20), in0: of('low', 'high') }),
  of({ state: 'stopped' }, { 'axis.maxCurrent': 40 }, { 'axis.maxCurent': 1 }, { var1: { min: 1 } }),
);

identical('test steps and their reports', fc.tuple(rigs, programs, operations, goals), (kit, input) => {
  const [rig, instructions, operations, goal] = input;
  const bench = new kit.TestBench({ instructions }, { rig });
  try {
    for (const { action, us } of operations.slice(0, 4)) {
      if (action.send) bench.send(kit.formatInstruction(action.send));
      bench.wait(`${us + 1}us`);
    }
    return stateOf(bench.until(goal, { within: '1s' }).twin);
  } catch (error) {
    return [describeError(error), stateOf(bench.twin)];
  }
});

const rate = maybe(fc.record({ rate: of(0.01, 0.05, 0.3) }));
const lines = fc.record({
  port: of('serial', 'serial', 'usb', 'can'),
  baudTiming: fc.boolean(),
  address: of(1, 1, 1, 1, 2, 5),
  retries: of(0, 3, 3),
  /** The address of a second module on the line. */
  neighbour: of(undefined, undefined, 2, 2, 1),
  faults: maybe(
    fc.record({
      drop: rate,
      corrupt: rate,
      duplicate: rate,
      delay: maybe(fc.record({ rate: of(0.02, 0.2), byUs: of(30_000, 150_000, 400_000) })),
      seed: fc.nat(),
    }),
  ),
});
const call = (name, ...args) => fc.tuple(of(name), ...args);
const control = fc.record({
  opcode: of(132, 133, 134, 135, 136, 138, 139),
  type: of(0, 1),
  motor: of(0),
  value: of(0, 1),
});
const calls = fc.oneof(
  { weight: 4, arbitrary: call('send', fc.oneof(commands, commands, control)) },
  call('moveTo', of(0, 3000, { turns: -0.6 }), of({ timeoutMs: 1500 })),
  call('moveBy', of(500, -20_000, 2 ** 23), of({ timeoutMs: 1500 }, { wait: false })),
  call('home', of({ timeoutMs: 1500 })),
  call('rotate', of(300, { rpm: -50 })),
  call('get', of('maxCurrent', 'actualCurrent', 'actualSpeed'), of({}, { unit: 'amperes' }, { unit: 'rpm' })),
  call('set', of('maxCurrent', 'serialAddress', 'actualPosition', 'maxAcceleration'), of(0, 3, { amperes: 2 })),
  call(
    'upload',
    programs.map((cells) => ({ instructions: cells.slice(0, 5) })),
  ),
  call('getInput', of(0, 1, 2)),
  ...['stop', 'version', 'readProgram', 'leaveAscii', 'factoryReset', 'runProgram'].map((name) => call(name)),
);
/** Some calls begin while the one before is still under way. */
const sessions = fc.array(fc.tuple(calls, maybe(of(0, 5, 120)), of(false, false, true)), { maxLength: 8, size: 'max' });

identical(
  'the host library on a faulty line: every byte and its time',
  fc.tuple(rigs, lines, sessions),
  async (kit, input) => {
    const [rig, { port, baudTiming, address, retries, neighbour, faults }, session] = input;
    const twins = [new kit.Twin({ rig })];
    if (neighbour) twins.push(new kit.Twin({ number: 2, eeprom: { settings: { 66: neighbour, 71: neighbour } } }));
    const transport = kit.twinTransport(twins, { port, baudTiming });
    const seen = [];
    const note = (what) => seen.push([transport.clock.nowMs(), what]);
    const write = (bytes, to) => {
      note(bytes.join());
      transport.write(bytes, to);
    };
    const onAnomaly = (anomaly) => met.add(anomaly) && note(anomaly);
    const first = new kit.Module({ ...transport, write }, { address, retries, timeoutMs: 100, onAnomaly });
    const second = first.at(2);
    transport.setFaults(faults ?? {});
    await first.onTargetReached(() => note('target reached')).catch((error) => note(describeError(error)));
    const pending = [];
    for (const [[name, ...args], overlapMs, toSecond] of session) {
      const module = toSecond && neighbour ? second : first;
      pending.push(module[name](...args).then(note, (error) => note(describeError(error))));
      await (overlapMs === undefined ? pending.at(-1) : first.sleep(overlapMs));
    }
    await Promise.all(pending);
    return [seen, first.address, twins.map((twin) => stateOf(twin))];
  },
);

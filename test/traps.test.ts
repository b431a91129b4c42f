// Walks into each trap of the table on every side that knows it: in the linter, in a run, and from a host.
import { describe, expect, test } from 'vitest';
import { assemble } from '../src/language/assemble.js';
import { lint } from '../src/language/lint/lint.js';
import { RULES } from '../src/language/lint/rules.js';
import { formatInstruction, instructionSpec } from '../src/protocol/instructions.js';
import { TRAPS } from '../src/reference/traps.js';
import { TWIN_DIAGNOSTICS } from '../src/twin/diagnostic-codes.js';
import { onTwin } from './support/host.js';
import { testTwin } from './support/twin.js';

const LEFT = { switches: { leftTurns: -1 } };
const MOVE = 'MVP ABS, 0, 5000';
const TIMER = 'VECT 0, H; SGP 0, 3, 100; EI 0; EI 255';
const NESTED = Array.from({ length: 9 }, (_, n) => `CSUB S${n}; ${n === 0 ? 'STOP' : 'RSUB'}; S${n}:`).join(' ');

// By `rule diagnostic`, or by the one name that both have. `END` adds no STOP.
// biome-ignore format: a table
const WALKS = {
  'value-cut': ['ROR 0, 3000', 'SAP 6, 0, 1000', 'CALC LOAD, 3000; AAP 4, 0', 'WAIT TICKS, 0, -2'],
  'unknown-instruction': ['CALCV ADD, 0, 1'],
  'unknown-parameter instruction-failed': ['SAP 17, 0, 1'],
  'read-only-parameter instruction-failed': ['SAP 8, 0, 1'],
  'not-storable instruction-failed': ['STAP 174, 0'],
  'unknown-motor instruction-failed': ['MST 1'],
  'unknown-port instruction-failed': ['GIO 2, 0'],
  'unknown-interrupt instruction-failed': ['EI 4'],
  'unknown-coordinate instruction-failed': ['MVP COORD, 0, 21'],
  'unknown-type instruction-failed': ['MVP 3, 0, 0'],
  'later-parameter': ['SAP 184, 0, 1', 'SGP 85, 0, 1', 'L: GAP 254, 0; JC NZ, L', 'L: GGP 68, 0; JC NZ, L'],
  'program-too-long': ['MST 0; '.repeat(2048).concat('STOP')],
  'division-by-zero': ['CALC DIV, 0'],
  'position-write': ['SAP 1, 0, 100'],
  'target-in-velocity-mode': ['MST 0; SAP 0, 0, 1000', 'ROR 0, 5; CALC LOAD, 1000; AAP 0, 0'],
  'target-speed-ignored': ['SAP 2, 0, 100', 'CALC LOAD, 100; AAP 2, 0'],
  'wait-in-velocity-mode': [`${MOVE}; MST 0; WAIT POS, 0, 0`],
  'move-replaced': [`${MOVE}; MVP ABS, 0, 0`, 'MVP REL, 0, 500; MVP REL, 0, 500', 'SCO 1, 0, 70; SCO 2, 0, 90; MVP COORD, 0, 1; MVP COORD, 0, 2'],
  'motion-during-search': [[`RFS START, 0; ${MOVE}`, LEFT], ['RFS START, 0; MVP COORD, 0, 1', LEFT], ['RFS START, 0; ROR 0, 5', LEFT]],
  'endless-wait missing-switch': ['RFS START, 0; WAIT RFS, 0, 0'],
  'endless-wait': ['WAIT LIMSW, 0, 0', ['WAIT REFSW, 0, 0', { switches: { rightTurns: 1 } }]],
  'motor-left-turning': ['ROR 0, 5; STOP'],
  'long-move': ['MVP REL, 0, 9e6', 'SAP 0, 0, 9e6'],
  'zero-acceleration': [
    `SAP 5, 0, 0; ${MOVE}`, 'SAP 5, 0, 0; SAP 0, 0, 100', 'ROR 0, 500; WAIT TICKS, 0, 9; SAP 5, 0, 0; MST 0',
    'MVP ABS, 0, 90000; WAIT TICKS, 0, 50; SAP 5, 0, 0; WAIT POS, 0, 0',
  ],
  'zero-speed': [
    `SAP 4, 0, 0; ${MOVE}; WAIT POS, 0, 0`, `CALC LOAD, 0; AAP 4, 0; ${MOVE}`, `SAP 4, 0, 0; STAP 4, 0; SAP 4, 0, 9; RSAP 4, 0; ${MOVE}`,
    'SCO 1, 0, 70; SAP 4, 0, 0; MVP COORD, 0, 1', 'SAP 4, 0, 0; SAP 0, 0, 100', `${MOVE}; SAP 4, 0, 0; WAIT POS, 0, 0`, `SAP 4, 0, 2048; ${MOVE}`,
    ['SAP 194, 0, 0; RFS START, 0', LEFT], ['SAP 195, 0, 0; RFS START, 0', LEFT],
  ],
  'acceleration-window': [`SAP 153, 0, 10; SAP 154, 0, 2; SAP 5, 0, 127; ${MOVE}`],
  'prescaler-mismatch': [`SAP 140, 0, 8; SAP 212, 0, 100; ${MOVE}`],
  'interpolation-mismatch': [['SAP 5, 1, 300; SCO 1, 0, 70; SCO 1, 1, 90; MVP COORD, $43, 1', { module: 'TMCM-3110' }]],
  'stall-guard-unused': [`SAP 174, 0, 3; ${MOVE}`, 'SAP 174, 0, 3; ROL 0, 500'],
  'eeprom-wear': ['L: STGP 0, 2; JA L'],
  lockout: ['SGP 66, 0, 3', 'SGP 67, 0, 1'],
  'stack-overflow': [`${NESTED} RSUB`],
  'recursion stack-overflow': ['CSUB A; STOP; A: CSUB A; RSUB'],
  'stack-underflow': ['RSUB'],
  'stray-reti': ['RETI'],
  'falls-through stack-underflow': ['CSUB A; A: RSUB'],
  'falls-through stray-reti': ['VECT 0, Tick; Tick: SIO 0, 2, 1; RETI; MVP ABS, 0, 1000'],
  'handler-waits': [`${TIMER}; L: JA L; H: WAIT TICKS, 0, 5; RETI`],
  'interrupt-setup': ['SGP 0, 3, 100; EI 0; EI 255', `EI 3; EI 255; ${MOVE}`],
  'jump-outside': ['JA 5000'],
  'empty-cell': ['MST 0; END'],
};

const nameOf = ({ rule, diagnostic }) => (rule === diagnostic ? rule : `${rule} ${diagnostic}`);
const shared = TRAPS.filter(({ rule, diagnostic }) => rule && diagnostic);
const codesOf = (diagnostics) => diagnostics.map(({ code }) => code);
const assembled = (source) =>
  assemble(source.replace(/; END$/, '').replaceAll('; ', '\n'), { closingStop: !source.endsWith('END') });

test('the table has every rule and every diagnostic, and no trap is both shared and one-sided', () => {
  const all = (side) => [...new Set(TRAPS.flatMap((trap) => trap[side] ?? []))].sort();
  expect(all('rule')).toEqual(Object.keys(RULES).sort());
  expect(all('diagnostic')).toEqual(Object.keys(TWIN_DIAGNOSTICS).sort());
  expect(shared.map(nameOf).sort()).toEqual(Object.keys(WALKS).sort());
  for (const { rule, diagnostic } of TRAPS.filter((trap) => !shared.includes(trap))) {
    expect([rule in TWIN_DIAGNOSTICS, diagnostic in RULES]).toEqual([false, false]);
  }
});

describe.each(shared.map((trap) => [nameOf(trap), trap]))('%s', (name, { rule, diagnostic }) => {
  const walks = WALKS[name].map((walk) => [walk].flat()).map(([source, rig]) => [source.slice(-80), source, rig]);

  test.each(walks)('%s', (_title, source, rig) => {
    const assembly = assembled(source);
    expect(codesOf(lint(assembly, { module: rig?.module }))).toContain(rule);

    const run = testTwin(rig);
    run.ok('RAW 132, 0, 0, 0');
    for (const cell of assembly.instructions) run.twin.execute(cell);
    run.ok('RAW 133, 0, 0, 0; RAW 129, 1, 0, 0');
    run.ms(2000);
    expect(run.codes()).toContain(diagnostic);

    // Where a host can send the same instructions, it is told too: by a diagnostic, or by the status of the reply.
    const commands = assembly.instructions.slice(0, -1);
    const isForHosts =
      !/STOP|END/.test(source) && commands.every(({ opcode }) => instructionSpec(opcode).use !== 'program');
    if (!isForHosts) return;
    const host = testTwin(rig);
    const statuses = commands.map((cell) => host.status(formatInstruction(cell)));
    host.ms(2000);
    if (statuses.every((status) => status === 100)) expect(host.codes()).toContain(diagnostic);
    else expect(['instruction-failed', 'unknown-instruction']).toContain(diagnostic);
  });
});

// biome-ignore format: a table
test.each([
  'MST 0; SAP 0, 0, 1000; SAP 1, 0, 1000',
  'MST 0; SAP 1, 0, 1000; SAP 0, 0, 1000',
  'MST 0; SAP 0, 0, 1000; SAP 138, 0, 0; WAIT POS, 0, 0',
  'MST 0; SAP 2, 0, 100; WAIT TICKS, 0, 9; MST 0',
  `SAP 4, 0, 0; SAP 0, 0, 70; SAP 1, 0, 70; SAP 4, 0, 500; ${MOVE}`,
  `SAP 5, 0, 0; SAP 5, 0, 500; ${MOVE}; WAIT POS, 0, 0; MVP ABS, 0, 0`,
  `${MOVE}; WAIT TICKS, 0, 1; MVP ABS, 0, 0`,
  `${MOVE}; L: GAP 1, 0; COMP 2000; JC LT, L; MVP ABS, 0, 0`,
  `MVP REL, 0, 0; ${MOVE}`,
  'L: GIO 0, 1; CALC ADD, 900; ACO 1, 0; MVP COORD, 0, 1; JA L',
  `CLE ETO; RFS START, 0; WAIT RFS, 0, 900; JC ETO, Late; ${MOVE}; STOP; Late: RFS STOP, 0`,
  `SAP 174, 0, 3; ${MOVE}; GAP 206, 0`,
  `SAP 174, 0, 3; SAP 181, 0, 500; ${MOVE}`,
  `SAP 140, 0, 8; SAP 210, 0, 25600; SAP 212, 0, 900; ${MOVE}`,
  'SGP 66, 0, 1; SGP 67, 0, 32',
  `${TIMER}; L: JA L; H: MST 0; WAIT TICKS, 0, 5; STOP`,
  'CALC LOAD, 99; L: STAP 4, 0; CALC SUB, 1; JC NZ, L',
  'CALC LOAD, 7; CSUB A; STOP; A: JC ZE, N; CALC SUB, 1; CSUB A; N: RSUB',
])('neither side objects to %s', (source) => {
  const m = testTwin(LEFT);
  m.start(source);
  m.ms(10_000);
  expect([codesOf(lint(assembled(source))), m.codes()]).toEqual([[], []]);
});

describe('a search', () => {
  const reference = [1, 1.5];
  // biome-ignore format: a table
  test.each([
    [1, {}, 'no left or reference switch'],
    [1, { switches: { rightTurns: 2 } }, 'no left or reference switch'],
    [1, { switches: { leftTurns: -2 }, hardStops: { leftTurns: -1 } }, 'no left or reference switch within its travel'],
    [1, { switches: { referenceTurns: reference } }, 'the reference switch is to the right'],
    [2, LEFT, 'no right switch'],
    [2, { switches: { rightTurns: 2 } }, 'no left or reference switch'],
    [3, { switches: { leftTurns: -1, rightTurns: 2 } }, 'no reference switch'],
  ])('in mode %d on %j draws a warning at once, and indeed never ends', (mode, rig, words) => {
    const m = testTwin(rig);
    m.ok(`SAP 193, 0, ${mode}; RFS START, 0`);
    expect(m.twin.diagnostics).toMatchObject([{ code: 'missing-switch', severity: 'warning', message: expect.stringContaining(words) }]);
    m.ms(600_000);
    expect(m.ok('RFS STATUS, 0')).not.toBe(0);
  });

  test.each([
    [1, LEFT],
    [1, { startTurns: 2, switches: { referenceTurns: reference } }],
    [2, { switches: { leftTurns: -1, rightTurns: 2 } }],
    [3, { switches: { referenceTurns: reference, rightTurns: 2 } }],
  ])('in mode %d on %j draws none, and ends', (mode, rig) => {
    const m = testTwin(rig);
    m.ok(`SAP 193, 0, ${mode}; RFS START, 0`);
    m.ms(600_000);
    expect([m.ok('RFS STATUS, 0'), m.codes()]).toEqual([0, []]);
  });

  test('draws none while a test forces the input', () => {
    const m = testTwin();
    m.twin.set({ leftSwitch: 0 });
    m.ok('RFS START, 0');
    expect(m.codes()).toEqual([]);
  });
});

describe('a target that is written in velocity mode', () => {
  function listening() {
    const m = testTwin();
    const heard = [];
    m.twin.log.onDiagnostic = ({ code, time }) => heard.push([code, time]);
    m.ok('MST 0; SAP 0, 0, 1000');
    return { m, heard };
  }

  test('is listed at once, and announced once when nothing has followed', () => {
    const { m, heard } = listening();
    expect([m.codes(), heard]).toEqual([['target-in-velocity-mode'], []]);
    m.ms(5000);
    expect([m.codes(), heard]).toEqual([['target-in-velocity-mode'], [['target-in-velocity-mode', 0]]]);
  });

  test('is never announced if the position follows, on a slow line too', () => {
    const { m, heard } = listening();
    m.ms(300);
    m.ok('GAP 0, 0; SAP 1, 0, 1000');
    m.ms(5000);
    expect([m.codes(), heard]).toEqual([[], []]);
  });
});

test('the host library walks into no trap', async () => {
  const { module, twin } = onTwin({ rig: LEFT, baudTiming: true });
  await module.home();
  await module.moveTo(3000);
  await module.moveBy(1);
  await module.moveBy(1);
  await module.setPosition(-500);
  await module.sleep(5000);
  expect(twin.diagnostics).toEqual([]);
});

describe('a slow run current of 0', () => {
  test.each([
    [`SAP 182, 0, 200; ${MOVE}`, ['zero-slow-current']],
    ['ROR 0, 500; SAP 182, 0, 200', ['zero-slow-current']],
    ['ROR 0, 500; SAP 182, 0, 200; SAP 183, 0, 128', []],
    [`SAP 182, 0, 200; SAP 183, 0, 128; ${MOVE}`, []],
    ['SAP 182, 0, 200', []],
  ])('%s draws %j', (commands, codes) => {
    const m = testTwin();
    m.ok('SAP 5, 0, 100');
    for (const command of commands.split(';')) {
      m.ok(command);
      m.ms(300);
    }
    expect(m.codes()).toEqual(codes);
  });
});

describe('a WAIT POS for a move that a limit switch blocks', () => {
  const BEYOND = 'MVP ABS, 0, -50000';
  const withHandler = (body) =>
    `VECT 27, H; SGP 27, 3, 3; EI 27; EI 255; ${BEYOND}; WAIT POS, 0, 0; STOP; H: ${body}; RETI`;
  test.each([
    [`${BEYOND}; WAIT POS, 0, 0`, 1],
    [`${BEYOND}; WAIT TICKS, 0, 100; WAIT POS, 0, 0`, 2],
    [withHandler('SIO 0, 2, 1'), 5],
    [withHandler('MVP ABS, 0, 0'), undefined],
    [`${BEYOND}; WAIT POS, 0, 500`, undefined],
    [`${BEYOND}; WAIT LIMSW, 0, 0; MVP ABS, 0, 0; WAIT POS, 0, 0`, undefined],
  ])('in %s is endless at address %s', (source, address) => {
    const m = testTwin(LEFT);
    m.start(source);
    m.ms(10_000);
    const message = expect.stringContaining('for ever: the left limit switch');
    const endless = m.twin.diagnostics.filter(({ code }) => code === 'endless-wait');
    expect(endless).toMatchObject(address === undefined ? [] : [{ address, severity: 'note', message }]);
    expect(m.read('state')).toBe(address === undefined ? 0 : 1);
  });
});

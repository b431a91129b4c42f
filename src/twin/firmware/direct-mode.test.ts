import { describe, expect, test } from 'vitest';
import { testTwin } from '../../../test/support/twin.js';

const control = (opcode, type = 0, value = 0) => `RAW ${opcode}, ${type}, 0, ${value}`;
const stateOf = (m) => [m.ok('GGP 128, 0'), m.ok('GGP 130, 0')];

describe('download', () => {
  test('stores from any address with status 101, executes nothing, and leaves other cells alone', () => {
    const m = testTwin();
    m.start('Idle: JA Idle');
    m.ok(control(132, 0, 10));
    expect(['ROR 0, 500', 'RAW 99, 1, 2, -3', 'RAW 0, 0, 0, 0'].map(m.status)).toEqual([101, 101, 101]);
    // State 4 in the top byte, and the next address, 10 + 3, in the low ones.
    expect(m.ok(control(135))).toBe(0x0400_000d);
    m.ok(control(133));
    m.ms(100);
    expect([m.read('speed'), m.ok('GGP 129, 0')]).toEqual([0, 0]);
    expect([0, 5, 11, 2047].map((address) => Object.values(m.send(control(134, 0, address)).cell))).toEqual([
      [22, 0, 0, 0],
      [0, 0, 0, 0],
      [99, 1, 2, -3],
      [0, 0, 0, 0],
    ]);
    m.ok(control(129, 1, 10));
    m.ms(100);
    expect(m.read('speed')).toBe(500);
  });

  test('an overwritten cell runs as downloaded, and loses its source line', () => {
    const m = testTwin();
    m.run('CALC LOAD, 1');
    m.ok(control(132));
    m.send('CALC DIV, 0');
    m.ok(`${control(133)}; ${control(129, 1)}`);
    m.settle();
    expect(m.twin.diagnostics.map(({ code, line, address }) => [code, line, address])).toEqual([
      ['division-by-zero', undefined, 0],
    ]);
  });

  test('memory ends at 2047', () => {
    const m = testTwin();
    expect(
      [control(132, 0, 2048), control(132, 0, -1), control(134, 0, 2048), control(129, 1, 2048)].map(m.status),
    ).toEqual([4, 4, 4, 4]);
    expect([control(132, 0, 2047), 'STOP', 'STOP'].map(m.status)).toEqual([100, 101, 9]);
  });
});

describe('run control', () => {
  const PROGRAM = 'CALC LOAD, 5; CALCX LOAD; WAIT TICKS, 0, 10; CALC ADD, 1; STOP';

  test('a step executes one instruction at once, and a stepped WAIT takes its time', () => {
    const m = testTwin();
    m.load(PROGRAM);
    m.ok(`${control(130)}; ${control(130)}`);
    m.ms(500);
    expect([...stateOf(m), m.ok(control(135, 2)), m.ok(control(135, 3)), m.twin.signals().state]).toEqual([
      2,
      2,
      5,
      5,
      'paused',
    ]);
    m.ok(`${control(130)}; ${control(130)}`);
    expect(m.ok(control(135, 1))).toBe(0x02010002);
    m.ms(500);
    expect([...stateOf(m), m.read('accumulator')]).toEqual([2, 3, 5]);
    m.ok(control(129));
    m.settle();
    expect([...stateOf(m), m.read('accumulator')]).toEqual([0, 5, 6]);
  });

  test('a stopped WAIT starts afresh, while running on changes nothing', () => {
    const m = testTwin();
    m.start(PROGRAM);
    m.ms(60);
    m.ok(control(128));
    m.ms(500);
    expect(stateOf(m)).toEqual([0, 2]);
    m.ok(control(129));
    m.ms(50);
    m.ok(control(129));
    expect(m.settle()).toBeCloseTo(0.0503, 6);
  });

  test('continuing does not delay an instruction under way, nor begin a stepped WAIT again', () => {
    const m = testTwin();
    m.start(PROGRAM);
    m.ms(0.15);
    m.ok(control(129));
    m.ms(0.05);
    m.ok(`${control(130)}; ${control(129)}`);
    expect(m.settle()).toBeCloseTo(0.1002, 6);
  });

  test('a reset clears the registers and reads as state 3 until the next stop', () => {
    const m = testTwin();
    m.start(`CSUB In; In: ${PROGRAM}`);
    m.ms(1);
    m.ok(control(131));
    expect(m.twin.signals()).toMatchObject({ state: 'stopped', pc: 0, accumulator: 0, x: 0 });
    expect([m.ok(control(135)), m.twin.inspect().stack]).toEqual([0x0300_0000, []]);
    expect(m.ok(`${control(128)}; GGP 128, 0`)).toBe(0);
  });

  test('a start at an address abandons calls and a handler', () => {
    const m = testTwin();
    m.start('VECT 0, H; EI 0; EI 255; SGP 0, 3, 1; CSUB In; In: JA In; H: DI 0; Stay: JA Stay');
    m.ms(5);
    expect(m.twin.inspect()).toMatchObject({ stack: [5], inHandler: true, interruptedAt: 5 });
    m.ok(control(129, 1, 5));
    expect(m.twin.inspect()).toMatchObject({ stack: [], inHandler: false });
  });

  test('unknown types are refused', () => {
    expect([control(129, 2), control(135, 4), control(136, 2)].map(testTwin().status)).toEqual([3, 3, 3]);
  });
});

test('the version', () => {
  expect([testTwin().send(control(136)).text, testTwin().ok(control(136, 1))]).toEqual(['1180V442', 0x049c042a]);
});

describe('the target-reached message', () => {
  function listening() {
    const m = testTwin();
    const messages = [];
    m.twin.interfaces.onTargetReached = (origin) => messages.push({ ...origin, position: m.read('position') });
    const moveTo = (target) => {
      m.ok(`MVP ABS, 0, ${target}`);
      m.ms(1000);
    };
    return { m, messages, moveTo };
  }

  test('type 0 reports the next move only, to whoever asked', () => {
    const { m, messages, moveTo } = listening();
    expect(m.send(control(138), { port: 'usb', client: 4 })).toEqual({ status: 100, value: 1 });
    m.ms(100);
    moveTo(10);
    moveTo(20);
    expect(messages).toEqual([{ port: 'usb', client: 4, position: 10 }]);
  });

  test('type 0 reports the move in progress', () => {
    const { m, messages } = listening();
    m.ok(`MVP ABS, 0, 500; ${control(138, 0, 1)}`);
    m.ms(1000);
    expect(messages).toMatchObject([{ position: 500 }]);
  });

  test('type 1 reports every move, one of no length after its reply, until it is cancelled', () => {
    const { m, messages, moveTo } = listening();
    m.ok(`${control(138, 1, 1)}; MVP ABS, 0, 0`);
    expect(messages).toEqual([]);
    m.ms(1);
    moveTo(10);
    m.ok(control(138, 1, 0));
    moveTo(20);
    expect(messages.map(({ position }) => position)).toEqual([0, 10]);
  });
});

describe('heartbeats', () => {
  test.each([
    [68, 'serial', 'can'],
    [68, 'usb', 'can'],
    [82, 'can', 'serial'],
  ])('setting %i is fed by %s, not by %s', (setting, feeding, other) => {
    const m = testTwin();
    m.ok(`SGP ${setting}, 0, 200; ROR 0, 100`);
    const poll = (port) => {
      for (let i = 0; i < 3; i++) {
        m.ms(150);
        m.send('GAP 1, 0', { port, client: 0 });
      }
      return m.read('speed');
    };
    expect([poll(feeding), poll(other), ...m.codes()]).toEqual([100, 0, 'later-parameter', 'heartbeat']);
  });
});

test('ASCII mode belongs to a port, and the setting chooses it at power-up', () => {
  const m = testTwin();
  const modes = () => ['serial', 'usb', 'can'].map((port) => m.twin.interfaces.isAscii(port));
  for (const port of ['usb', 'can']) m.send(control(139), { port, client: 0 });
  expect(modes()).toEqual([false, true, false]);
  m.ok('SGP 67, 0, 1');
  m.twin.powerCycle();
  expect(modes()).toEqual([true, true, false]);
});

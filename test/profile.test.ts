// Every tool follows the profile that it is given. This one is made up: it differs from the TMCM-1180 in each respect.
import { describe, expect, test } from 'vitest';
import { pagesOf } from '../scripts/reference-pages.js';
import { Module } from '../src/host/module.js';
import { assemble } from '../src/language/assemble.js';
import { lint } from '../src/language/lint/lint.js';
import { complete } from '../src/language/service/completion.js';
import { hover } from '../src/language/service/hover.js';
import { defineProfile } from '../src/profile/profile.js';
import { TMCM_1180 } from '../src/profile/tmcm-1180.js';
import { instructionNamed } from '../src/protocol/instructions.js';
import { twinTransport } from '../src/simulation/twin-transport.js';
import { Twin } from '../src/twin/twin.js';
import { testTwin } from './support/twin.js';

const profile = defineProfile({
  ...TMCM_1180,
  name: 'TEST-3',
  firmware: { name: 'V1.07', text: '9003V107', number: (9003 << 16) | 0x107 },
  axes: 3,
  instructions: [...TMCM_1180.instructions, instructionNamed('DJNZ')],
  axisParameters: TMCM_1180.axisParameters
    .filter(({ name }) => !/encoder/i.test(name))
    .map((spec) => (spec.name === 'microstepResolution' ? { ...spec, default: 8 } : spec)),
  globalParameters: TMCM_1180.globalParameters.filter(({ name }) => name !== 'shutdownPin'),
  interrupts: [...TMCM_1180.interrupts.slice(0, 4), { number: 5, title: 'target position of axis 2 reached' }],
  ports: [...TMCM_1180.ports, { bank: 2, port: 2, title: 'OUT_2', documented: true }],
  analogueMax: 4095,
  digitalThreshold: 2048,
  fullScaleAmperes: 2,
  minSupplyVolts: 9,
  builtInEncoder: undefined,
  motor: { holdingTorqueNm: 0.5, pullOut: 10, inertiaKgm2: 1e-5, supplyVolts: 12 },
  replyToRelativeMove: 'distance',
});
const twinOf = (rig = {}) => testTwin(rig, { profile });

describe('the twin', () => {
  test('has the version, parameters, ports and figures of its profile, beside a twin of another', () => {
    const [{ send, status, ok, read }, other] = [twinOf({ inputs: { in0: 2047, in1: 4095 } }), testTwin()];
    expect([send('RAW 136, 0, 0, 0').text, other.send('RAW 136, 0, 0, 0').text]).toEqual(['9003V107', '1180V442']);
    expect(['GAP 209, 0', 'GGP 80, 0', 'EI 15', 'GAP 1, 3'].map((text) => status(text))).toEqual([3, 3, 3, 4]);
    expect([ok('GAP 140, 2'), other.ok('GAP 140, 0')]).toEqual([8, 6]);
    expect([ok('GIO 255, 0'), ok('GIO 8, 1'), ok('SIO 255, 2, 255; GIO 255, 2')]).toEqual([0b10, 120, 0b111]);
    expect(ok('SAP 6, 0, 255; SAP 1, 0, 5; MVP REL, 0, 1000')).toBe(1000);
    expect(read('current')).toBe(2);
  });

  test('keeps the motion, parameters, coordinates and stored values of each axis apart', () => {
    const { twin, ok, settle } = twinOf();
    ok('SAP 4, 1, 300; STAP 4, 1; SCO 1, 2, -700; SCO 1, 255, 0; MVP ABS, 1, 5000; MVP COORD, 2, 1');
    settle();
    const each = (command) => [0, 1, 2].map((motor) => ok(`${command}, ${motor}`));
    expect(each('GAP 1')).toEqual([0, 5000, -700]);
    twin.powerCycle();
    ok('GCO 1, 255');
    expect([each('GAP 4'), each('GCO 1')]).toEqual([
      [1000, 300, 1000],
      [0, 0, -700],
    ]);
  });

  test('waits for the axis that is named, and raises the interrupt of the one that arrives', () => {
    const { run, ok } = twinOf();
    const signals = run(`VECT 5, Done; EI 5; EI 255; MVP ABS, 2, 1000; MVP ABS, 1, 9000; WAIT POS, 1, 0
      GAP 1, 1; AGP 1, 2; STOP; Done: GAP 1, 2; AGP 2, 2; RETI`);
    expect([signals.var1, signals.var2, ok('GAP 1, 0')]).toEqual([9000, 1000, 0]);
  });

  test('can have the 35 interrupt sources of a module with six axes', () => {
    const numbers = (from, count) => Array.from({ length: count }, (_, index) => from + index);
    const interrupts = [...numbers(0, 9), ...numbers(15, 6), ...numbers(27, 20)].map((number) => ({
      number,
      title: '',
    }));
    const { run } = testTwin({}, { profile: defineProfile({ ...profile, axes: 6, interrupts }) });
    const signals =
      run(`VECT 46, Wrong; EI 46; VECT 8, Done; EI 8; EI 255; MVP ABS, 0, 5; MVP ABS, 5, 900; WAIT POS, 5, 0
      STOP; Done: GAP 1, 5; AGP 1, 2; RETI; Wrong: SGP 2, 2, 1; RETI`);
    expect([interrupts.length, signals.var1, signals.var2]).toEqual([35, 900, undefined]);
  });

  test('takes every axis into a snapshot, and refuses the snapshot of another module', () => {
    const { twin, ok, ms } = twinOf();
    ok('ROR 2, 500');
    const snapshot = JSON.parse(JSON.stringify(twin.snapshot()));
    const positionLater = () => ms(300) && ok('GAP 1, 2');
    const first = positionLater();
    twin.restore(snapshot);
    expect([first > 0, positionLater()]).toEqual([true, first]);
    expect(() => new Twin().restore(snapshot)).toThrow('another rig');
  });
});

test('the assembler and the linter check against it', () => {
  const source = 'Again: MVP ABS, 2, 1\nMST 3\nGAP 209, 0\nSIO 2, 2, 1\nDJNZ 0, Again';
  const messages = (diagnostics) => diagnostics.map(({ line, message }) => `${line}: ${message}`);
  const expected = ['2: the TEST-3 has no motor 3', '3: the TEST-3 has no axis parameter 209'];
  expect(messages(assemble(source, { profile }).diagnostics)).toEqual(expected);
  expect(messages(lint(assemble(source), { profile }))).toEqual(expected);
  expect(assemble(source).diagnostics.map(({ line }) => line)).toEqual([1, 2, 4, 5]);
});

test('the editor service offers and explains what it has', () => {
  const labels = (line) => complete(profile, undefined, line, line.length).items.map(({ label }) => label);
  expect(labels('')).toContain('DJNZ');
  expect(labels('GAP ')).toContain('actual position');
  expect(labels('GAP ')).not.toContain('encoder position');
  const title = (text) => hover(profile, assemble(text), { file: 'program.tmc', line: 1, column: 1 }).title;
  expect([title('SAP 6, 0, 255'), title('SAP 0, 0, 51200')]).toEqual([
    'maximum current, 2.00 A',
    'target position, 1 rev',
  ]);
});

test('the host library converts by it, once the module has confirmed it', async () => {
  const module = new Module(twinTransport(new Twin({ profile })), { profile });
  await module.set('maxCurrent', { amperes: 1 });
  await module.setOutput(2, true);
  // 1 A is half the full scale: level 15 of 0 to 31, at 8 counts a level.
  expect([await module.get('maxCurrent'), await module.moveTo({ turns: 0.5 })]).toEqual([120, 25_600]);
  await expect(module.get('encoderPosition')).rejects.toThrow('there is no parameter named "encoderPosition"');
  const mistaken = new Module(twinTransport(), { profile });
  await expect(mistaken.set('maxCurrent', { amperes: 1 })).rejects.toThrow('known only for the TEST-3');
});

test('the reference pages are made from it', () => {
  const { 'docs/reference/instructions.md': instructions, 'docs/reference/parameters.md': parameters } =
    pagesOf(profile);
  expect(instructions).toMatch(/The motor is 0 to 2.*DJNZ.*the TEST-3 does not execute them.*OUT_2/s);
  expect(parameters).toContain('| 8 (256 microsteps) |');
  expect(parameters).not.toContain('encoderPosition');
});

import { expect, test } from 'vitest';
import { testTwin } from '../../../test/support/twin.js';

const RESTART = 'RAW 255, 0, 0, 1234';
const FACTORY_RESET = 'RAW 137, 0, 0, 1234';
const firstCell = (m) => m.send('RAW 134, 0, 0, 0');

test('only what was stored outlasts a restart, and the shaft stays where it is', () => {
  const m = testTwin();
  m.ok(
    'SAP 4, 0, 300; STAP 4, 0; SAP 4, 0, 400; SAP 5, 0, 50; SGP 55, 2, -7; STGP 55, 2; SGP 54, 2, 1; SGP 76, 0, 9; SGP 0, 3, 5; SIO 0, 2, 1; SCO 1, 0, 4; MVP ABS, 0, 6400',
  );
  m.settle();
  expect(m.ok('RAW 255, 0, 0, 1; GAP 4, 0')).toBe(400);
  m.ok(RESTART);
  const reads = [
    'GAP 4, 0',
    'GAP 5, 0',
    'GGP 55, 2',
    'GGP 54, 2',
    'GGP 76, 0',
    'GGP 0, 3',
    'GIO 0, 2',
    'GCO 1, 0',
    'GGP 132, 0',
  ];
  expect(reads.map(m.ok)).toEqual([300, 1000, -7, 0, 9, 0, 0, 0, 0]);
  expect(m.twin.signals()).toMatchObject({ position: 0, encoder: 0, shaft: 0.5 });
});

test('a power cycle in flight leaves the shaft at rest where it was', () => {
  const m = testTwin();
  m.ok('ROR 0, 1000');
  m.ms(2 * 65.536);
  m.twin.powerCycle();
  m.ms(100);
  expect(m.twin.signals()).toMatchObject({ position: 0, speed: 0, shaft: 3000 / 12800 });
});

test('RSAP and RSGP bring back the stored value', () => {
  const m = testTwin();
  expect(m.ok('SAP 6, 0, 40; STAP 6, 0; SAP 6, 0, 50; RSAP 6, 0; GAP 6, 0')).toBe(40);
  expect(m.ok('SGP 3, 2, 40; STGP 3, 2; SGP 3, 2, 50; RSGP 3, 2; GGP 3, 2')).toBe(40);
  expect(m.ok(`SGP 85, 0, 1; ${RESTART}; GGP 3, 2`)).toBe(0);
});

test('coordinates 1 to 20 are copied on request, or kept with the storage setting', () => {
  const m = testTwin();
  const all = () => [0, 1, 2, 20].map((slot) => m.ok(`GCO ${slot}, 0`));
  m.ok(`SCO 0, 0, 5; SCO 1, 0, 6; SCO 20, 0, 7; SCO 0, 255, 0; SCO 2, 0, 8; SCO 2, 255, 0; ${RESTART}; GCO 20, 255`);
  expect(all()).toEqual([0, 0, 0, 7]);
  m.ok('GCO 0, 255');
  expect(all()).toEqual([0, 6, 8, 7]);
  m.ok(`SGP 84, 0, 1; SCO 0, 0, 1; CALC LOAD, 2; ACO 1, 0; CCO 2, 0; ${RESTART}`);
  expect(all()).toEqual([0, 2, 0, 7]);
});

test('the lock refuses stores with status 5, until it is lifted', () => {
  const m = testTwin();
  expect(m.ok('SAP 4, 0, 9; SGP 73, 0, 1234; GGP 73, 0')).toBe(1);
  expect(['STAP 4, 0', 'STGP 0, 2', 'SGP 77, 0, 1', 'SGP 132, 0, 1', 'SGP 0, 2, 1'].map(m.status)).toEqual([
    5, 5, 5, 100, 100,
  ]);
  expect([m.ok(`${RESTART}; GAP 4, 0`), m.ok('GGP 77, 0'), m.status('STAP 4, 0')]).toEqual([1000, 0, 5]);
  expect(m.ok('SGP 73, 0, 4321; STAP 4, 0; GGP 73, 0')).toBe(0);
});

test('a factory reset has no reply, and it and the magic value keep the program', () => {
  for (const reset of [(m) => expect(m.send(FACTORY_RESET)).toBeUndefined(), (m) => m.ok(`SGP 64, 0, 0; ${RESTART}`)]) {
    const m = testTwin();
    m.load('MST 0');
    m.ok('SAP 4, 0, 9; STAP 4, 0; SGP 66, 0, 5; SGP 1, 2, 3; STGP 1, 2');
    expect(m.status('RAW 137, 0, 0, 1')).toBe(4);
    reset(m);
    expect([...['GAP 4, 0', 'GGP 66, 0', 'GGP 1, 2', 'GGP 64, 0'].map(m.ok), firstCell(m).cell.opcode]).toEqual([
      1000, 1, 0, 228, 3,
    ]);
  }
});

test('code protection blocks reading and writing, and lifting the read block erases the program', () => {
  const m = testTwin();
  m.load('MST 0');
  m.ok('SGP 81, 0, 2; RAW 132, 0, 0, 0');
  expect(m.status('STOP')).toBe(8);
  m.ok('RAW 133, 0, 0, 0; SGP 81, 0, 0');
  expect(firstCell(m).cell.opcode).toBe(3);
  m.ok('SGP 81, 0, 1; SGP 81, 0, 3');
  expect([firstCell(m), m.twin.eeprom().program.length]).toEqual([{ status: 6, value: 0 }, 2]);
  m.ok('SGP 81, 0, 2');
  expect(firstCell(m).cell.opcode).toBe(0);
});

test('a factory reset is no way round the read block', () => {
  const m = testTwin();
  m.load('MST 0');
  m.ok('SGP 81, 0, 1');
  m.send(FACTORY_RESET);
  expect(firstCell(m).cell.opcode).toBe(0);
});

test('an image carries settings and the program to a new twin, which starts it', () => {
  const first = testTwin();
  first.run('SGP 77, 0, 1; GGP 0, 2; CALC ADD, 1; AGP 0, 2; STGP 0, 2');
  const second = testTwin({}, { eeprom: JSON.parse(JSON.stringify(first.twin.eeprom())) });
  second.settle();
  expect([second.read('var0'), second.twin.eeprom().writes]).toEqual([2, { 'settings.77': 2, 'variables.0': 2 }]);
});

test('a bit rate applies after a restart, and an address at once', () => {
  const m = testTwin();
  const { state } = m.twin.interfaces;
  m.ok('SGP 65, 0, 7; SGP 69, 0, 5; SGP 66, 0, 3');
  expect([state.baudRate, state.canBitRate, m.twin.settings.serialAddress]).toEqual([9600, 1e6, 3]);
  m.ok(RESTART);
  expect([state.baudRate, state.canBitRate]).toEqual([115200, 125_000]);
});

test('a store or a finished download that cannot be saved gets status 7', () => {
  const m = testTwin();
  m.twin.persist = () => false;
  const commands = [
    'SAP 4, 0, 9',
    'STAP 4, 0',
    'SGP 0, 2, 1',
    'SGP 77, 0, 1',
    'RAW 132, 0, 0, 0',
    'STOP',
    'RAW 133, 0, 0, 0',
  ];
  expect(commands.map(m.status)).toEqual([100, 7, 100, 7, 100, 101, 7]);
});

test.each([
  [1, ['eeprom-wear']],
  [300, ['eeprom-wear']],
  [330, []],
])('a store every %i s, where 100,000 in a year is one every 315 s: %j', (seconds, codes) => {
  const m = testTwin();
  m.start(`Again: STGP 4, 2; WAIT TICKS, 0, ${seconds * 100}; JA Again`);
  m.ms(seconds * 1000 * 250);
  expect(m.codes()).toEqual(codes);
  expect(m.twin.eeprom().writes['variables.4']).toBe(250);
});

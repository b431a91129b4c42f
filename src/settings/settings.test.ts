// Saving and restoring settings, and the rules that keep a restore from starting the motor.
import { expect, it } from 'vitest';
import { onTwin } from '../../test/support/host.js';
import { assemble } from '../language/assemble.js';
import { TMCM_1180 } from '../profile/tmcm-1180.js';
import { InputError } from '../text/input-error.js';
import { Twin } from '../twin/twin.js';
import { formatSettings, settingsOf } from './file.js';
import { backedUpParameters, readableParameters, readParameters, STORABLE_VARIABLES } from './read.js';
import { compareSettings, restoreSettings } from './restore.js';

const parseSettings = (source, file) => settingsOf(TMCM_1180, assemble(source, { file, module: 'none' }), file);

const restore = (module, text, options = {}) =>
  restoreSettings(module, parseSettings(text, 'a.tmc'), { confirm: () => true, ...options });
const writes = (executed) => executed.filter((text) => !/^(G[AG]P|RFS STATUS|RAW 13[56])/.test(text));
const TUNED = ['SAP 6, 0, 200', 'SAP 174, 0, -20', 'SAP 140, 0, 8', 'SGP 77, 0, 1', 'SGP 3, 2, -5', 'SGP 73, 0, 1234'];

async function savedFrom(commands) {
  const { module, poke } = onTwin();
  poke(...commands);
  return formatSettings(
    TMCM_1180,
    await readParameters(module, [...backedUpParameters(TMCM_1180), ...STORABLE_VARIABLES]),
    await module.scale(),
  );
}

it('a saved file makes another module the same, by writing only what differs and the lock last', async () => {
  const text = await savedFrom(TUNED);
  const { module, executed } = onTwin();
  await restore(module, text);
  expect(writes(executed).toSorted()).toEqual(TUNED.toSorted());
  expect(writes(executed).at(-1)).toBe('SGP 73, 0, 1234');
  expect((await compareSettings(module, parseSettings(text, 'a.tmc'))).changes).toEqual([]);
});

it('a saved file is also a program, which sets the same and moves nothing', async () => {
  const twin = new Twin({ rig: { startTurns: 1 } });
  twin.load(assemble(await savedFrom([...TUNED, 'SAP 0, 0, 5000'])));
  twin.start();
  twin.runToRest(1e6);
  expect(['axis.6', 'axis.174', 'var3', 'shaft'].map((signal) => twin.read(signal))).toEqual([200, -20, -5, 1]);
});

it('reading everything does not clear the error flags', async () => {
  const { module, poke } = onTwin();
  poke('SAP 212, 0, 10', 'SAP 209, 0, 500', 'SAP 209, 0, 0');
  await readParameters(module, readableParameters(TMCM_1180));
  expect(poke('GAP 207, 0')).toBe(2);
});

it("skips the motor's state, measurements and unknown lines of an export", async () => {
  const skipped = [
    'SAP 0, 0, 5000',
    'SAP 1, 0, 70',
    'SAP 2, 0, 500',
    'SAP 3, 0, 500',
    'SAP 138, 0, 2',
    'SAP 180, 0, 31',
  ];
  skipped.push('SAP 209, 0, 9', 'SAP 4, 1, 5', 'SAP 203, 0, 1', 'SAP 8, 0, 1', 'SAP 254, 0, 1');
  const { module, executed, twin } = onTwin();
  const done = await restore(module, `${skipped.join(' // as exported\r\n')}\r\nSAP 174, 0, 127\r\nSAP 4, 0, 300`);
  await module.sleep(1000);
  expect(done.skipped.map(({ command }) => command)).toEqual(skipped);
  expect([writes(executed), twin.read('shaft')]).toEqual([['SAP 174, 0, -1', 'SAP 4, 0, 300'], 0]);
});

it.each([
  ['SAP 4, 0, 300\nMVP ABS, 0, 5', /a\.tmc:2.*not a setting/],
  ['SAP 4, 0, 300\nSAP 6, 0, 1000', /a\.tmc:2.*from 0 to 255, not 1000/],
  ['SAP 4 0', /a\.tmc:1/],
  ['// nothing', /no SAP or SGP line/],
])('refuses %j', (text, message) => {
  expect(() => parseSettings(text, 'a.tmc')).toThrow(InputError);
  expect(() => parseSettings(text, 'a.tmc')).toThrow(message);
});

it.each([
  ['the motor turns', ['ROR 0, 100'], /while the motor .* turns/],
  ['a search runs', ['SAP 194, 0, 0', 'RFS START, 0'], /while the motor .* turns/],
  [
    'a program could read the variables',
    ['RAW 132, 0, 0, 0', 'JA 0', 'RAW 133, 0, 0, 0', 'RAW 129, 1, 0, 0'],
    /while the program/,
  ],
  ['the EEPROM is locked', ['SGP 73, 0, 1234'], /is locked/],
])('writes nothing while %s', async (_, commands, message) => {
  const { module, poke, executed } = onTwin();
  poke(...commands);
  await module.sleep(50);
  await expect(restore(module, 'SAP 4, 0, 300\nSGP 0, 2, 1\nSGP 77, 0, 1')).rejects.toThrow(message);
  expect(writes(executed)).toEqual([]);
});

it.each([
  ['a limit switch', ['MVP ABS, 0, 90000'], 'SAP 12, 0, 1'],
  ['a limit switch in velocity mode', ['ROR 0, 1000'], 'SAP 12, 0, 1'],
  ['a speed of 0', ['SAP 4, 0, 0', 'MVP ABS, 0, -90000'], 'SAP 4, 0, 1000'],
  ['an acceleration of 0', ['SAP 5, 0, 0', 'ROL 0, 500'], 'SAP 5, 0, 1000'],
])('does not release a motor that %s holds back', async (_, commands, text) => {
  const { module, poke, twin } = onTwin({ rig: { switches: { rightTurns: 1 } }, baudTiming: true });
  poke(...commands);
  await module.sleep(2000);
  const before = twin.read('shaft');
  expect((await restore(module, text)).changes).toHaveLength(1);
  await module.sleep(2000);
  expect(twin.read('shaft')).toBe(before);
});

it('asks once about what could lock the owner out, before it writes, and skips that on a no', async () => {
  const text = 'SGP 66, 0, 9\nSGP 65, 0, 7\nSGP 67, 0, 1\nSGP 81, 0, 1\nSGP 71, 0, 1\nSAP 4, 0, 300';
  const { module, executed } = onTwin();
  const asked = [];
  const confirm = (risky) => {
    asked.push([risky.map(({ spec }) => spec.number), writes(executed)]);
    return false;
  };
  await restore(module, text, { confirm });
  expect([asked, writes(executed)]).toEqual([[[[66, 65, 67, 81], []]], ['SAP 4, 0, 300']]);
  await restore(module, text);
  expect([module.address, await module.get('codeProtection')]).toEqual([9, 1]);
});

it('stores what the file or the caller asks for, and nothing otherwise', async () => {
  const { module, twin } = onTwin();
  await restore(module, 'SAP 4, 0, 300\nSAP 5, 0, 400\nSTAP 5, 0');
  await restore(module, 'SAP 6, 0, 64\nSAP 174, 0, 1\nSGP 2, 2, 9', { store: true });
  twin.powerCycle();
  expect(['axis.4', 'axis.5', 'axis.6', 'var2'].map((signal) => twin.read(signal))).toEqual([1000, 400, 64, 9]);
});

it('says so when the line fails between two writes', async () => {
  const bench = onTwin({
    after: (text) => void (text === 'SAP 4, 0, 300' && bench.transport.setFaults({ drop: { rate: 1 } })),
  });
  await expect(restore(bench.module, 'SAP 4, 0, 300\nSAP 5, 0, 400')).rejects.toThrow(/no reply.*only in part/s);
  expect([bench.poke('GAP 4, 0'), bench.poke('GAP 5, 0')]).toEqual([300, 1000]);
});

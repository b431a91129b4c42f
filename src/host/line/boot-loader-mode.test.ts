import { expect, test } from 'vitest';
import { failureOf, onTwin } from '../../../test/support/host.js';
import { olderModule } from '../../../test/support/older-loader.js';
import { parseCommand } from '../../language/parse-command.js';
import { PROFILES } from '../../profile/modules.js';
import { Twin } from '../../twin/twin.js';
import { BootLoaderError } from '../errors.js';
import { Module } from '../module.js';

const ENTER = 'RAW 242, $81, $92, $A3B4C5D6';
const PORTS = ['serial', 'usb', 'can'];
const TIMEOUT_MS = 5000;

const CALLS = {
  get: (module) => module.get('actualPosition'),
  set: (module) => module.set('maxCurrent', 10),
  moveTo: (module) => module.moveTo(100),
  home: (module) => module.home(),
  stop: (module) => module.stop(),
  identify: (module) => module.identify(),
  upload: (module) => module.upload({ instructions: [parseCommand('STOP')] }),
  readProgram: (module) => module.readProgram(),
  programStatus: (module) => module.programStatus(),
};

test.each(PORTS.flatMap((port) => Object.keys(CALLS).map((name) => [name, port])))(
  '%s over %s says that the module is in its boot loader, without a timeout',
  async (name, port) => {
    const twin = new Twin();
    twin.execute(parseCommand(ENTER));
    const error = await failureOf(CALLS[name](onTwin({ twin, port, timeoutMs: TIMEOUT_MS }).module));
    expect(error).toBeInstanceOf(BootLoaderError);
    expect(error.message).toMatch(/is in its boot loader \(1180B10.*tmcl firmware FILE\.hex/);
    expect(twin.nowUs).toBeLessThan(TIMEOUT_MS * 1000);
  },
);

test.each(Object.keys(CALLS))('%s recognises a loader that ignores what it does not know', async (name) => {
  const older = olderModule();
  older.state = 'loader';
  expect(await failureOf(CALLS[name](new Module(await older.open('loader'))))).toBeInstanceOf(BootLoaderError);
  expect(older.heard.filter((opcode) => opcode >= 200)).toEqual([]);
});

test.each(PORTS.flatMap((port) => PROFILES.map(({ name }) => [name, port])))(
  'an instruction that a %s lacks costs one question over %s, and no timeout',
  async (name, port) => {
    const { module, twin, executed } = onTwin({ twin: new Twin({ module: name }), port, timeoutMs: TIMEOUT_MS });
    for (let count = 0; count < 3; count++) {
      expect((await module.session().send(parseCommand('RAW 100, 0, 0, 0'))).status).toBe(2);
    }
    expect(executed.filter((text) => text === 'RAW 136, 0, 0, 0')).toHaveLength(1);
    expect(twin.nowUs).toBeLessThan(TIMEOUT_MS * 1000);
  },
);

test('the silence after a factory reset is no fault of the line', async () => {
  const { module, anomalies } = onTwin();
  await module.factoryReset();
  expect(anomalies).toEqual([]);
});

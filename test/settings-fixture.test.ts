import { expect, test } from 'vitest';
import { startServer, tmcl } from './support/cli.js';

test('a settings file of version 0.1.0 is restored whole', async () => {
  const file = 'test/fixtures/0.1.0/settings.tmc';
  const env = { TMCL_PORT: `tcp://${(await startServer(['serve', '--serial', '0'])).addressOf('serial')}` };
  const codes = [];
  for (const action of ['compare', 'restore', 'compare'])
    codes.push((await tmcl(['params', action, file], { env })).code);
  expect(codes).toEqual([1, 0, 0]);
  expect(JSON.parse((await tmcl(['send', 'GAP 4, 0', '--json'], { env })).stdout)).toEqual([
    { status: 100, value: 1500 },
  ]);
});

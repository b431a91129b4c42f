import { expect, test } from 'vitest';
import { tmcl } from './support/cli.js';

test('units prints the figures for a person', async () => {
  const { code, stdout } = await tmcl(['units', '--speed', '1000', '--acceleration', '1000', '--position', '90000']);
  expect(code).toBe(0);
  expect(stdout).toMatch(/^speed +1000 +143\.051 rpm/m);
  expect(stdout).toMatch(/^ramp +0\.065536 s, 1000 microsteps/m);
  expect(stdout).toMatch(/^move +3\.01466 s/m);
});

test('units --json follows the divisors, the microsteps and the lead', async () => {
  const scale = ['--pulse-divisor', '3', '--ramp-divisor', '7', '--microsteps', '256', '--lead', '5mm'];
  const values = ['--speed', '5mm/s', '--acceleration', '100', '--position', '-10mm', '--prescaler', 'match'];
  const { stdout } = await tmcl(['units', ...scale, ...values, '--current', '5.5A', '--ticks', '2s', '--json']);
  expect(JSON.parse(stdout)).toMatchObject({
    microsteps: 256,
    speed: { internal: 1678, rpm: expect.closeTo(60.01, 2) },
    ramp: { seconds: expect.closeTo(1.099694, 6), microsteps: expect.closeTo(28156.84, 2) },
    position: { internal: -102400 },
    prescaler: { internal: 25600 },
    current: { internal: 248 },
    ticks: { internal: 200 },
  });
});

test('with no value, units shows the factory settings', async () => {
  const figures = JSON.parse((await tmcl(['units', '--json'])).stdout);
  expect(figures).toMatchObject({
    speed: { internal: 1000 },
    current: { internal: 128 },
    prescaler: { internal: 6400 },
  });
});

test('an acceleration outside the window draws a warning', async () => {
  expect(await tmcl(['units', '--acceleration', '7'])).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/8 to 2047/),
  });
});

test.each([
  [['--speed', '5000rpm'], /^error: --speed: .*outside -2047 to 2047.*--pulse-divisor/],
  [['--microsteps', '6'], /^error: --microsteps: "6" is not one of 1, 2, 4/],
])('units %j is a wrong call', async (args, message) => {
  expect(await tmcl(['units', ...args])).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
});

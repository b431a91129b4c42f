// The workbench with --port. A served twin stands in for the real module.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, startServer } from '../support/cli.js';
import { eventually, openPage, outsideClient, startWorkbench, steadyPort } from './browser.js';

const ONE_TURN = 12800;

async function onTheWire(context, files = {}, port = '0') {
  const module = await startServer(['serve', '--serial', port]);
  const server = await startWorkbench(folderWith(files), '--port', `tcp://${module.addressOf('serial')}`);
  return { module, server, ask: await outsideClient(module), ...(await openPage(context, server.url)) };
}

async function holdJog({ page, button }) {
  await button('Jog right').hover();
  await page.mouse.down();
}

test('says that the module is real, downloads after asking, and debugs as far as the wire allows', async (context) => {
  const { server, ask, page, button, editor, state, pausedAt, register, notice } = await onTheWire(context, {
    'a.tmc': 'Laps = 3\nROR 0, 500\nCSUB Count\nSIO 0, 2, 1\nIdle: JA Idle\nCount: SGP Laps, 2, 41\nRSUB\n',
  });
  expect(server.endpoints.map((endpoint) => endpoint.interface)).toEqual(['http']);
  await page.getByText('Real module', { exact: true }).waitFor();
  await editor.waitFor();
  expect(await button('Step back').count()).toBe(0);
  await button('Step').click();
  await page
    .getByRole('dialog', { name: 'Download to the real module?' })
    .getByRole('button', { name: 'Download' })
    .click();
  await pausedAt('ROR 0, 500');
  await button('Step').click();
  await pausedAt('CSUB Count');
  await button('Step over').click();
  await pausedAt('SIO 0, 2, 1');
  await eventually(() => register('Laps')).toBe(41);
  await button('Continue').click();
  await state('running');
  await button('Pause').click();
  await page.getByText('A paused program leaves the motor running.').waitFor();
  await eventually(() => ask('GAP 3, 0')).toBe(500);
  await page.keyboard.press('Escape');
  await notice('Stopped');
  expect(await ask('GAP 3, 0')).toBe(0);
  await state('stopped');
});

test('a jog goes on while it is held, and ends by itself when the server dies', async (context) => {
  const bench = await onTheWire(context);
  const { server, ask } = bench;
  await holdJog(bench);
  // No single move is longer than a turn, so the jog has been renewed.
  await eventually(() => ask('GAP 1, 0')).toBeGreaterThan(1.5 * ONE_TURN);
  server.child.kill('SIGKILL');
  await server.done;
  const dropped = await ask('GAP 1, 0');
  await eventually(async () => [await ask('GAP 8, 0'), await ask('GAP 3, 0')]).toEqual([1, 0]);
  expect((await ask('GAP 1, 0')) - dropped).toBeLessThanOrEqual(ONE_TURN);
});

test('Escape ends a jog although the button is still held, and so does closing the tab', async (context) => {
  const bench = await onTheWire(context);
  const { page, ask, notice } = bench;
  await holdJog(bench);
  await eventually(() => ask('GAP 3, 0')).toBeGreaterThan(0);
  await page.keyboard.press('Escape');
  await notice('Stopped');
  const stoppedAt = await ask('GAP 1, 0');
  await page.locator('.notice').waitFor({ state: 'detached' });
  expect(await ask('GAP 1, 0')).toBe(stoppedAt);

  await page.mouse.up();
  await page.mouse.down();
  await eventually(() => ask('GAP 1, 0')).toBeGreaterThan(stoppedAt);
  await page.close();
  await eventually(() => ask('GAP 3, 0')).toBe(0);
});

test("showing the parameters leaves the module's error flags for its program to read", async (context) => {
  const { ask, page, panel } = await onTheWire(context);
  for (const command of ['SAP 174, 0, -64', 'SAP 181, 0, 100', 'ROR 0, 1000']) await ask(command);
  await eventually(() => ask('GAP 2, 0')).toBe(0);
  await panel('Parameters');
  await eventually(() => page.getByRole('spinbutton', { name: 'power down delay' }).inputValue()).toBe('200');
  expect(await ask('GAP 207, 0')).toBe(1);
});

test("a typed command shows the linter's warning, and reaches the module only after a yes", async (context) => {
  const { ask, page, send, button } = await onTheWire(context);
  await send('ROR 0, 3000');
  await page.getByRole('dialog').getByText('wraps it to -1096 and turns left').waitFor();
  await button('Cancel').click();
  await page.locator('.preview').getByText('turns left').waitFor();
  expect(await ask('GAP 2, 0')).toBe(0);
  await send('ROR 0, 3000');
  await button('Send it').click();
  await page.locator('.exchanges .doubtful').getByText('turns left').waitFor();
  expect([await ask('GAP 2, 0'), await page.locator('.exchanges .good').count()]).toEqual([-1096, 0]);
});

test('a number field converts a unit or refuses it, and never drops it', async (context) => {
  const { ask, page, panel, notice, send } = await onTheWire(context);
  const type = async (field, text) => {
    await field.click({ clickCount: 3 });
    await page.keyboard.type(text);
    await page.keyboard.press('Enter');
  };
  await panel('Parameters');
  const field = (name) => page.getByRole('spinbutton', { name, exact: true });
  await eventually(() => field('maximum current').inputValue()).toBe('128');
  await type(field('maximum current'), '2A');
  await type(field('maximum positioning speed'), '120rpm');
  await type(field('standby current'), '120rpm');
  await notice('has the wrong unit');
  // 2 A lies between level 10 (1.89 A) and level 11, and one unit of speed is 0.143 rpm.
  await eventually(async () => [await ask('GAP 6, 0'), await ask('GAP 4, 0'), await ask('GAP 7, 0')]).toEqual([
    80, 839, 8,
  ]);

  await send('SAP 6, 0, 64');
  await type(page.getByRole('textbox', { name: 'value', exact: true }), '2A');
  await page.locator('.composer input:invalid').waitFor();
  await eventually(() => page.locator('.exchanges li').count()).toBe(1);
  expect(await ask('GAP 6, 0')).toBe(64);
});

test('after a lost cable the state is unknown, the scope has a gap, and Stop and the restart are shown', async (context) => {
  const { module, page, button, menu, panel, state, notice, reading } = await onTheWire(
    context,
    {},
    await steadyPort(18_400),
  );
  await state('stopped');
  await (await outsideClient(module))('MVP ABS, 0, 50000');
  await eventually(() => reading('Position')).toBe(50000);
  module.child.kill('SIGKILL');
  await module.done;
  await page.getByRole('alert').getByText('out of date').waitFor();
  await state('unknown');
  await button('Stop').click();
  await page.getByRole('alert').getByText('The stop failed').waitFor();

  const ask = await outsideClient(await startServer(['serve', '--serial', module.addressOf('serial')]));
  await ask('ROR 0, 200');
  await page.getByText('The module has restarted').waitFor();
  await button('Stop again').click();
  await notice('Stopped');
  expect([await ask('GAP 3, 0'), await page.getByRole('alert').count()]).toEqual([0, 0]);

  await panel('Scope');
  const [download] = await Promise.all([page.waitForEvent('download'), menu('Export the scope', 'Export CSV')]);
  expect(readFileSync(await download.path(), 'utf8')).toMatch(/\d\n[\d.]+,+\n[\d.]+,\d/);
});

test.for(['SIGINT', 'SIGQUIT'])('%s stops what the workbench started', async (signal, context) => {
  const { server, ask, send } = await onTheWire(context);
  await send('ROL 0, 300');
  await eventually(() => ask('GAP 3, 0')).toBe(-300);
  server.child.kill(signal);
  await server.done;
  expect(await ask('GAP 3, 0')).toBe(0);
});

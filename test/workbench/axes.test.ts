// The workbench on modules with several axes.
import { expect, test } from 'vitest';
import { folderWith, startServer } from '../support/cli.js';
import { barriersIn, eventually, openPage, outsideClient, startWorkbench } from './browser.js';

const FILES = {
  'a.tmc': 'MVP ABS, 0, 6400\n',
  'b.tmc': '// tmcl: rig six.rig.yaml\nSIO 6, 2, 1\nMVP ABS, 4, 25600\nGAP 209, 0\n',
  'six.rig.yaml': 'module: 6110\naxes:\n  4: { lead: 4mm, switches: { home: [1mm, 3mm] } }\n',
};

async function jogAxis({ page, panel, button }, ask, axis) {
  await panel('Parameters');
  await page.getByRole('combobox', { name: 'Axis shown' }).selectOption(String(axis));
  await button('Jog right').hover();
  await page.mouse.down();
  await eventually(() => ask(`GAP 1, ${axis}`)).toBeGreaterThan(0);
  await page.mouse.up();
  await eventually(() => ask(`GAP 3, ${axis}`)).toBe(0);
}

test('a program brings its module; every axis is drawn, and the panels follow the chosen one', async (context) => {
  const server = await startWorkbench(folderWith(FILES));
  const view = await openPage(context, server.url);
  const { page, button, panel, reading, openFile } = view;
  const ask = await outsideClient(server);
  await page.getByText('Virtual TMCM-1180').waitFor();
  await openFile('b.tmc');
  await panel('Problems');
  await page.getByText('the TMCM-6110 has no axis parameter 209').waitFor();
  await button('Run').click();
  await page.getByText('Virtual TMCM-6110').waitFor();
  await page.getByRole('button', { name: 'Axis 4 at' }).click();
  await eventually(() => reading('Shaft')).toBe(2);
  expect(await page.locator('.axis-strip').count()).toBe(6);
  for (const lamp of ['OUT_6', 'IN_6', 'Home']) await page.getByRole('img', { name: `${lamp} is on` }).waitFor();
  await panel('Scope');
  await page.locator('.legend', { hasText: 'Position' }).getByText('25600').waitFor();
  expect(await barriersIn(page, 'html')).toEqual([]);

  await panel('Parameters');
  await page.getByRole('textbox', { name: 'Search parameters' }).fill('4');
  await page.getByRole('spinbutton', { name: 'maximum positioning speed' }).fill('345');
  await page.keyboard.press('Enter');
  await eventually(() => ask('GAP 4, 4')).toBe(345);
  await jogAxis(view, ask, 2);
  expect([await ask('GAP 4, 0'), await ask('GAP 1, 0'), await ask('GAP 1, 4')]).toEqual([1000, 0, 25_600]);

  await openFile('a.tmc');
  await button('Run').click();
  await page.getByText('Virtual TMCM-1180').waitFor();
  await eventually(() => reading('Position')).toBe(6400);
});

test('a real module is asked what it is, and a jog does not send the rest of a group far', async (context) => {
  const module = await startServer(['serve', '--serial', '0', '--module', '351']);
  const server = await startWorkbench(folderWith(FILES), '--port', `tcp://${module.addressOf('serial')}`);
  const view = await openPage(context, server.url);
  const { page, button, panel, reading, notice } = view;
  const ask = await outsideClient(module);
  await page.getByText('TMCM-351').waitFor();
  await jogAxis(view, ask, 2);
  await eventually(() => reading('Position')).toBe(await ask('GAP 1, 2'));

  for (const command of ['MST 1', 'SAP 1, 1, 900000', 'SAP 213, 1, 1', 'SAP 213, 2, 1']) await ask(command);
  await button('Jog right').hover();
  await page.mouse.down();
  await notice('Axis 1 is in the same group');
  await page.mouse.up();
  expect(await ask('GAP 1, 1')).toBe(900_000);
  await panel('Tuning');
  await page.getByRole('spinbutton', { name: 'stall detection threshold' }).waitFor();
});

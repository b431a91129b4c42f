// What the page owes everybody: a small size, no barriers, plain refusals, and users' text kept, and shown as text.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/cli.js';
import { barriersIn, eventually, openPage, openSecondPage, startWorkbench, steadyPort } from './browser.js';

test('the page is under 400 kB gzipped', () => {
  const files = readdirSync(join(ROOT, 'dist/workbench/page'), { recursive: true, withFileTypes: true }).filter(
    (entry) => entry.isFile(),
  );
  expect(files.some(({ name }) => name.endsWith('.js'))).toBe(true);
  const sizes = files.map(({ parentPath, name }) => gzipSync(readFileSync(join(parentPath, name))).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(400_000);
});

test('one click moves the machine, and no view has a serious axe-core finding', {
  timeout: 180_000,
}, async (context) => {
  const server = await startWorkbench(join(ROOT, 'examples'));
  const { page, button, editor, panel, reading, send, state } = await openPage(context, server.url);
  const seriousIn = (part, runOnly) => barriersIn(page, part, runOnly);
  const expectNoFinding = async (part) => {
    expect(await seriousIn(part)).toEqual([]);
    // The themes differ in their colours alone.
    await page.evaluate(() => document.documentElement.setAttribute('data-theme', 'dark'));
    expect(await seriousIn(part, ['color-contrast'])).toEqual([]);
    await page.evaluate(() => document.documentElement.setAttribute('data-theme', 'light'));
  };
  await editor.getByText('Shuttles a slide').waitFor();
  await button('Run').click();
  await eventually(() => reading('Shaft')).toBeGreaterThan(1);
  await button('Pause').click();
  await state('paused');
  await panel('Scope');
  await page.getByText('Faults, supply and step input').click();
  const drawingAt = await page.locator('.drawing').boundingBox();
  await page.locator('.world-numbers').scrollIntoViewIfNeeded();
  expect(await page.locator('.drawing').boundingBox()).toEqual(drawingAt);
  await expectNoFinding('html');
  expect(
    await page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]),
  ).toEqual([1280, 720]);

  await send('ROR 0, 5000');
  await page.locator('.exchanges .doubtful').waitFor();
  await panel('Tests');
  await button('Run first-move.test.yaml').click();
  await page.getByText('0 failed').waitFor();
  await panel('Parameters');
  await page.getByRole('textbox', { name: 'Search parameters' }).fill('speed');
  for (const name of ['Parameters', 'Module', 'Settings', 'Tuning', 'Direct mode', 'Traffic', 'Tests', 'Problems']) {
    await panel(name);
    await expectNoFinding('.panel-area');
  }
  await button('New file').click();
  await expectNoFinding('.dialog');
  await button('Cancel').click();
  await button('Dark theme').click();
  await page.locator('html[data-theme=dark]').waitFor();
});

test('the page says why it is refused', async (context) => {
  const top = folderWith({ 'outside.tmc': 'STOP\n', 'work/climbs.tmc': '#include ../outside.tmc\n' });
  const server = await startWorkbench(join(top, 'work'));
  const { page, button, dialog } = await openPage(context, server.url.replace(/\?.*/, ''));
  await page.getByRole('alert').getByText('with its token').waitFor();
  await page.goto(server.url);
  await page.locator('.cm-lintRange-error', { hasText: '../outside.tmc' }).waitFor();
  await button('Run').click();
  await page.getByRole('tabpanel').getByText("outside the workbench's folder").waitFor();
  await button('New file').click();
  await page.getByRole('textbox', { name: 'File name' }).fill('../new.tmc');
  await page.keyboard.press('Enter');
  await dialog.getByText("../new.tmc is outside the workbench's folder").waitFor();
  expect(await page.getByRole('textbox', { name: 'File name' }).inputValue()).toBe('../new.tmc');
});

test('unsaved text survives a reload and a lost server, and a save asks before it overwrites', async (context) => {
  const windows = (text) => Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1');
  const folder = folderWith({ 'a.tmc': windows('// Größe\nSTOP\n') });
  const port = await steadyPort(18_300);
  const server = await startWorkbench(folder, '--http', port);
  const { page, button, editor, line, notice } = await openPage(context, server.url);
  const path = join(folder, 'a.tmc');
  await editor.press('Control+End');
  await page.keyboard.insertText('// Maß');
  await page.getByRole('navigation').getByRole('img', { name: 'unsaved' }).waitFor();
  await page.reload();
  await line('// Maß').waitFor();

  server.child.kill('SIGKILL');
  await page.getByRole('alert').getByText('No connection').waitFor();
  await editor.press('Control+End');
  await page.keyboard.insertText(' zwei');
  await button('Stop').click();
  await notice('The stop failed');
  const again = await startWorkbench(folder, '--http', port);
  await page.getByRole('alert').getByText('refuses this page').waitFor();
  await page.goto(again.url);
  await line('// Maß zwei').waitFor();

  writeFileSync(path, windows('// Änderung\nSTOP\n'));
  await page.keyboard.press('Control+s');
  await page.getByRole('dialog', { name: /changed outside/ }).waitFor();
  expect(readFileSync(path)).toEqual(windows('// Änderung\nSTOP\n'));
  await button('Overwrite it').click();
  await notice('Saved a.tmc');
  expect(readFileSync(path)).toEqual(windows('// Größe\nSTOP\n// Maß zwei'));

  writeFileSync(path, 'MST 0\n');
  await line('MST 0').waitFor();
});

test('two tabs share their unsaved text and their breakpoints', async (context) => {
  const folder = folderWith({ 'a.tmc': 'Loop: CALC ADD, 1\nWAIT TICKS, 0, 1\nJA Loop\n' });
  const server = await startWorkbench(folder);
  const [one, two] = [await openPage(context, server.url), await openSecondPage(server.url)];
  await two.editor.waitFor();
  await one.page.locator('.cm-lineNumbers').getByText('2', { exact: true }).click();
  await two.page.locator('.cm-lineNumbers .breakpoint', { hasText: '2' }).waitFor();
  await one.button('Run').click();
  await two.pausedAt('WAIT');
  await one.button('Continue').click();
  await eventually(async () => [
    await one.register('Accumulator'),
    await one.page.getByTestId('state').textContent(),
  ]).toEqual([2, 'paused']);

  await one.editor.press('Control+End');
  await one.page.keyboard.insertText('// one');
  await two.line('// one').waitFor();
  await two.editor.press('Control+End');
  await two.page.keyboard.insertText(' two');
  await one.line('// one two').waitFor();
  await one.page.keyboard.press('Control+s');
  await one.notice('Saved');
  expect(readFileSync(join(folder, 'a.tmc'), 'utf8')).toMatch(/\n\/\/ one two$/);
  await two.page.getByRole('navigation').getByRole('img', { name: 'unsaved' }).waitFor({ state: 'detached' });
  await two.line('// one two').waitFor();
});

test('file names and source text stay text', async (context) => {
  const markup = `<img src=x onerror=alert(1)>&amp;'`;
  const server = await startWorkbench(folderWith({ [`${markup}.tmc`]: `// ${markup}\n#include ${markup}\n` }));
  const { page, panel, line } = await openPage(context, server.url);
  await page.getByRole('navigation').getByText(`${markup}.tmc`).waitFor();
  await line(`// ${markup}`).waitFor();
  await panel('Problems');
  await page.getByRole('tabpanel').getByText(`${markup}.tmc:2`).waitFor();
  await page.locator('.cm-lintRange-error').first().hover();
  await page.locator('.cm-diagnostic').waitFor();
  expect(await page.locator('main img:not(.cm-widgetBuffer)').count()).toBe(0);
});

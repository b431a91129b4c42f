// The editor's help, as a person meets it while typing.
import { expect, test } from 'vitest';
import { folderWith } from '../support/cli.js';
import { eventually, openPage, startWorkbench } from './browser.js';

const FILES = {
  'a.tmc': 'Count = 7\n    SGP Count, 2, 42\n    MVP ABS, 0, 6400\n    WAIT POS, 0, 0\n    GAP 1, 0\n',
  'a.rig.yaml': 'lead: 5mm\n',
};

test('the editor shows present values, and helps to write a program and its rig', async (context) => {
  const server = await startWorkbench(folderWith(FILES), '--speed', '100');
  const { page, editor, button, line, openFile } = await openPage(context, server.url);
  const { keyboard } = page;
  const lastLines = async (count) => (await page.locator('.cm-line').allTextContents()).slice(-count);
  await openFile('a.tmc');
  await button('Run').click();
  await line('GAP 1').click();
  await keyboard.press('End');
  // Half a turn of a 5 mm screw. The key is pressed again until the page has the program and its rig.
  await eventually(async () => {
    await keyboard.press('F1');
    return page.locator('.present-value').allTextContents();
  }).toEqual(['Now: 6400 (2.5 mm)']);
  await keyboard.press('Control+Home');
  await keyboard.press('F1');
  await page.locator('.hover-help', { hasText: 'Count: user variable 7' }).getByText('Now: 42').waitFor();

  await keyboard.press('Control+End');
  await keyboard.insertText('Next:');
  await keyboard.press('Enter');
  await keyboard.insertText('SAP speed');
  await page
    .getByRole('listbox', { name: 'Completions' })
    .getByRole('option')
    .first()
    .getByText('maximum positioning speed')
    .click();
  await page.locator('.operand-hint strong', { hasText: 'motor' }).waitFor();
  await keyboard.insertText('0, 500');
  await keyboard.press('Enter');
  await keyboard.insertText('MVP REL, 0, 5mm');
  await page.locator('.cm-lintRange-error', { hasText: /^5mm$/ }).waitFor();
  await keyboard.press('F1');
  await page.locator('.cm-diagnostic', { hasText: '5mm is 12800 microsteps here' }).getByRole('button').click();
  await keyboard.press('Tab');
  await keyboard.press('Home');
  await keyboard.press('Tab');
  expect((await lastLines(2)).map((text) => text.trimEnd())).toEqual([
    '    SAP 4, 0, 500  // maximum positioning speed',
    '        MVP REL, 0, 12800  // 5mm',
  ]);
  await keyboard.press('Control+m');
  await keyboard.press('Tab');
  expect(await editor.evaluate((text) => text === document.activeElement)).toBe(false);

  await page.getByRole('navigation').getByRole('button', { name: 'a.rig.yaml' }).click();
  await button('Show the text').click();
  await editor.click();
  await keyboard.press('Control+End');
  await keyboard.insertText('mod');
  await page.getByRole('option', { name: 'module', exact: true }).click();
  await page.getByRole('option', { name: 'TMCM-1140' }).click();
  expect(await lastLines(1)).toEqual(['module: TMCM-1140']);
});

test('the editor names parameters, fixes a line, and lists and renames a name in all its files', async (context) => {
  const files = {
    'a.tmc': '#include shared.inc\nGo: SAP 6, 0, 40\n    ROR 0 Feed\n',
    'b.tmc': '#include shared.inc\nROL 0, feed\n',
    'shared.inc': 'Feed = 100\n',
  };
  const server = await startWorkbench(folderWith(files));
  const { page, editor, line, openFile, dialog, answer } = await openPage(context, server.url);
  const { keyboard } = page;
  await openFile('a.tmc');
  await line('SAP 6').locator('[data-hint="maximum current"]').waitFor();
  await line('ROR').click();
  await keyboard.press('Control+.');
  await line('ROR 0, Feed').waitFor();

  await keyboard.press('Shift+F12');
  await eventually(() => dialog.locator('li .faint').allTextContents()).toEqual(['shared.inc:1', 'a.tmc:3', 'b.tmc:2']);
  await dialog.getByRole('button', { name: 'a.tmc:3' }).click();
  await eventually(() => editor.evaluate((text) => text === document.activeElement)).toBe(true);
  await keyboard.press('F2');
  await dialog.getByLabel('New name').fill('go');
  await answer('Rename');
  await dialog.getByText('Go is already a label').waitFor();
  await dialog.getByLabel('New name').fill('Slow');
  await answer('Rename');
  await dialog.waitFor({ state: 'detached' });
  await line('ROR 0, Slow').click();
  await keyboard.press('Control+Shift+O');
  await eventually(() => dialog.locator('li').allTextContents()).toEqual(['Goaddress 0']);
  await answer('Close');
  await openFile('b.tmc');
  await line('ROL 0, Slow').waitFor();
});

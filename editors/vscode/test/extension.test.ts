// `npm run test:vscode`: the extension as a person uses it. The screenshots go to editors/vscode/screenshots/.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { blocksOf } from '../../../scripts/doc-blocks.js';
import { ROOT } from '../../../test/support/cli.js';
import { installCodeServer } from '../scripts/code-server.js';
import { openVsCode } from './code-server.js';

const LINES = '.editor-instance .view-line';
const VARIABLES = '.debug-variables .monaco-list-row';
const CONSOLE = '.repl .monaco-list-row';

const examples = (...names) =>
  Object.fromEntries(names.map((name) => [name, readFileSync(join(ROOT, 'examples', name), 'utf8')]));
const eventually = (look) => expect.poll(look, { timeout: 30_000 });

beforeAll(installCodeServer);

test('editing: colours, findings, a quick fix, hints, completion, hover and rename', async () => {
  const shared = '// Länge\r\nFeed = 500\r\n';
  const { page, keyboard, folder, openFile, shows, goTo, command, screenshot } = await openVsCode({
    'a.tmc': '// tmcl: rig a.rig.yaml\n#include shared.inc\nGo:\tSAP 4, 0, Feed\n\tMVP REL, 0, 5mm\n\tWAIT POS, 0, 0\n',
    'lib/shared.inc': Buffer.from(shared, 'latin1'),
    'a.rig.yaml': 'lead: 5mm\n',
  });
  await openFile('a.tmc');
  await keyboard.press('Control+Shift+m');
  await shows('.markers-panel', 'cannot find the file "shared.inc"');
  mkdirSync(join(folder, '.vscode'));
  writeFileSync(join(folder, '.vscode/settings.json'), '{ "tmcl.includeFolders": ["lib"] }');
  await shows('.markers-panel', /^(?!.*cannot find).*5mm is 12800 microsteps/s);
  await shows(LINES, /SAP 4 ?maximum positioning speed, 0/);
  const colourOf = (text) => page.locator(`${LINES} span span`, { hasText: text }).first().getAttribute('class');
  await eventually(async () => new Set(await Promise.all(['tmcl:', 'MVP', 'REL', 'Go'].map(colourOf))).size).toBe(4);

  await command('View: Focus Active Editor Group');
  await goTo(4, 15);
  await keyboard.press('Control+.');
  await shows('.action-widget', 'Write 12800');
  await screenshot('quick-fix');
  await keyboard.press('Enter');
  await shows(LINES, 'MVP REL, 0, 12800 // 5mm');
  await shows('.markers-panel', 'No problems');

  await keyboard.press('Control+End');
  await keyboard.type('\tSAP homing', { delay: 100 });
  await shows('.suggest-widget .monaco-list-row.focused', 'reference search mode');
  await shows('.parameter-hints-widget', 'SAP parameter, motor, value');
  await screenshot('completion');
  await keyboard.press('Enter');
  await keyboard.type('0, 1');
  await shows(LINES, /SAP 193 ?reference search mode, 0, 1/);
  await keyboard.press('Escape');

  await goTo(3, 16);
  await command('Show or Focus Hover');
  await shows('.monaco-hover', /Feed = 500.*5\.96 mm\/s/s);
  await screenshot('hover');
  await keyboard.press('F2');
  await page.locator('.rename-box input').fill('Vorschub');
  await keyboard.press('Enter');
  await shows(LINES, 'Vorschub');
  await command('File: Save All');
  // The file keeps its encoding.
  await eventually(() => readFileSync(join(folder, 'lib/shared.inc'), 'latin1')).toBe(
    shared.replace('Feed', 'Vorschub'),
  );

  await openFile('a.rig.yaml');
  await keyboard.press('Control+End');
  await keyboard.type('sup', { delay: 100 });
  await keyboard.press('Control+Space');
  await shows('.suggest-widget .monaco-list-row.focused', 'supply');
  await keyboard.press('Enter');
  await keyboard.type('24');
  await shows('.markers-panel', /supply.*unit/);
});

test('debugging: F5 with no configuration, steps, variables and the console', async () => {
  const files = examples('indexer.tmc', 'slide.rig.yaml');
  const source = files['indexer.tmc'].replace('// The machine is slide.rig.yaml.', '// tmcl: rig slide.rig.yaml');
  const lineOf = (text) => source.split('\n').findIndex((line) => line.includes(text)) + 1;
  const { page, keyboard, folder, openFile, shows, goTo, command, screenshot } = await openVsCode({
    ...files,
    'indexer.tmc': source,
  });
  const pausedAt = (text) => shows('.debug-call-stack .stack-frame .line-number', new RegExp(`^${lineOf(text)}:`));
  const type = async (text) => {
    await page.locator('.repl-input-wrapper').click();
    await keyboard.insertText(text);
    await keyboard.press('Enter');
  };
  await openFile('indexer.tmc');
  await shows('.statusbar', 'TMCL');
  for (const text of ['Ready:', 'Fall:']) {
    await goTo(lineOf(text));
    await keyboard.press('F9');
  }
  await page.locator('.codicon-debug-breakpoint').first().waitFor();
  await keyboard.press('F5');
  await pausedAt('Ready:');
  await keyboard.press('F10');
  await pausedAt('Rise:');
  await page.getByRole('button', { name: 'Step Back' }).click();
  await pausedAt('Ready:');

  await page.locator(VARIABLES, { hasText: 'Count' }).locator('.value').dblclick();
  await page.locator('.debug-variables input').fill('2');
  await keyboard.press('Enter');
  await shows(VARIABLES, /Count ?= ?2/);
  await keyboard.press('F5');
  await type('in0 = pulse');
  await pausedAt('Fall:');
  await shows(VARIABLES, /Count ?= ?3/);
  await page.locator(VARIABLES, { hasText: 'Axis 0' }).click();
  // The third station is three turns of 5 mm from the switch.
  await shows(VARIABLES, /position ?= ?38400 \(15 mm\)/);
  await type('GAP MaxSpeed, 0');
  await shows(CONSOLE, '100 ok: 1500 (maximum positioning speed)');
  await screenshot('debug');
  await type('ROR 0, 3000');
  await shows(CONSOLE, 'turns left');
  await keyboard.press('Shift+F5');
  await page.locator('.debug-top-stack-frame-line').waitFor({ state: 'detached' });

  // The guide's configuration brings the rig itself.
  writeFileSync(join(folder, 'indexer.tmc'), files['indexer.tmc']);
  mkdirSync(join(folder, '.vscode'));
  writeFileSync(join(folder, '.vscode/launch.json'), blocksOf('guides/editors.md', 'json')[0]);
  await shows('.start-debug-action-item', 'Indexer');
  await keyboard.press('F5');
  await pausedAt('Ready:');
  await keyboard.press('Shift+F5');
  await page.locator('.debug-top-stack-frame-line').waitFor({ state: 'detached' });
  await command('TMCL: Debug on a Virtual Module');
  await shows(CONSOLE, 'runs on a bare motor');
});

test("testing: the folder's tests are listed, run, and shown where they fail", async () => {
  const { page, folder, openFile, shows, textsOf, command, screenshot } = await openVsCode({
    ...examples('indexer.tmc', 'indexer.test.yaml', 'slide.rig.yaml'),
    'alerts.test.yaml': 'rule_files: [alerts.yml]\n',
  });
  const ROWS = '.test-explorer .monaco-list-row';
  await openFile('indexer.tmc');
  await openFile('indexer.test.yaml');
  await page.locator('.activitybar').getByRole('tab', { name: 'Testing' }).click();
  await command('Test: Run All Tests');
  await shows('.test-explorer .result-summary', '6/6');
  expect((await textsOf(ROWS)).join()).not.toContain('alerts');

  const path = join(folder, 'indexer.test.yaml');
  writeFileSync(path, readFileSync(path, 'utf8').replace('position: 12800', 'position: 12801'));
  await command('Test: Run All Tests');
  await shows('.test-explorer .result-summary', '5/6');
  await shows('.test-error-content-widget, .test-message-inline-content, .test-output-peek', '12801');
  await page.locator(ROWS).first().locator('.monaco-tl-twistie').click();
  await shows(ROWS, 'goes to 75mm after 14 pulses and one more');
  await screenshot('testing');
  await command('Test: Rerun Failed Tests');
  await shows('.test-explorer .result-summary', '0/1');

  writeFileSync(join(folder, 'indexer.tmc'), 'MPV ABS, 0, 1\n');
  await shows(ROWS, 'indexer.tmc:1: unknown mnemonic');
  await command('Test: Run All Tests');
  await shows('.test-explorer .result-summary', /0\/[67]/);
  await screenshot('testing-broken');
});

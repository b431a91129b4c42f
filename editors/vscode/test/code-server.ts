// The packed extension in code-server, which is VS Code with its window in Chromium.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { folderWith, ROOT, run, startProgram } from '../../../test/support/cli.js';
import { BROWSER_ARGS, executablePath } from '../../../test/workbench/browser.js';
import { CODE_SERVER } from '../scripts/code-server.js';

export const SCREENSHOTS = join(ROOT, 'editors/vscode/screenshots');

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.colorTheme': 'Default Light Modern',
  'remote.autoForwardPorts': false,
  'editor.minimap.enabled': false,
  'files.autoSave': 'off',
  'debug.toolBarLocation': 'docked',
  'debug.internalConsoleOptions': 'openOnSessionStart',
};

const FLAGS = [
  '--auth=none',
  '--disable-telemetry',
  '--disable-update-check',
  '--disable-workspace-trust',
  '--disable-proxy',
];

/** VS Code draws a space as a no-break space. */
const plain = (text) => text.replace(/\s+/g, ' ').trim();

export async function openVsCode(files) {
  const home = folderWith({
    ...Object.fromEntries(Object.entries(files).map(([name, content]) => [`my machine/${name}`, content])),
    'data/User/settings.json': JSON.stringify(SETTINGS),
  });
  const folder = join(home, 'my machine');
  // With no PATH, the extension can find no Node of the machine's.
  const env = {
    HOME: home,
    XDG_CONFIG_HOME: home,
    XDG_DATA_HOME: home,
    EXTENSIONS_GALLERY: '{}',
    PATH: join(home, 'none'),
  };
  const args = [CODE_SERVER, '--user-data-dir', join(home, 'data'), '--extensions-dir', join(home, 'extensions')];
  const vsix = join(ROOT, 'editors/vscode/tmcl-kit.vsix');
  expect((await run(process.execPath, [...args, '--install-extension', vsix], { env })).stdout).toContain(
    'successfully',
  );
  const { output } = startProgram(process.execPath, [...args, '--bind-addr=127.0.0.1:0', ...FLAGS], {
    env,
    detached: true,
  });
  await expect.poll(() => output.stdout, { timeout: 60_000 }).toContain('listening on http');
  const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(output.stdout);

  const browser = await chromium.launch({ executablePath, args: BROWSER_ARGS });
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, colorScheme: 'light' });
  const screenshot = (name) => {
    mkdirSync(SCREENSHOTS, { recursive: true });
    return page.screenshot({ path: join(SCREENSHOTS, `${name}.png`), animations: 'disabled' });
  };
  onTestFinished(async ({ task }) => {
    if (task.result?.state === 'fail') await screenshot(`failed ${task.name.slice(0, 20)}`);
    await browser.close();
  });
  await page.route(
    (asked) => asked.origin !== url,
    (route) => route.abort(),
  );
  await page.goto(`${url}/?folder=${encodeURIComponent(folder)}`);
  const { keyboard } = page;
  const textsOf = async (selector) => (await page.locator(selector).allTextContents()).map(plain);
  return {
    ...{ page, keyboard, folder, screenshot, textsOf },
    /** Waits until an element of this kind has the text. */
    shows: (selector, text) =>
      expect.poll(async () => (await textsOf(selector)).join('\n'), { timeout: 30_000 }).toMatch(text),
    async openFile(name) {
      await page
        .locator('.explorer-folders-view')
        .getByRole('treeitem', { name, exact: true })
        .dblclick({ timeout: 90_000 });
      await page.locator(`.editor-instance .monaco-editor[data-uri$="${name}"] .view-line`).first().waitFor();
    },
    async command(name) {
      await keyboard.press('F1');
      await page.locator('.quick-input-box input').fill(`>${name}`);
      await page.locator('.quick-input-list .monaco-list-row.focused', { hasText: name }).waitFor();
      await keyboard.press('Enter');
    },
    async goTo(line, column = 1) {
      await keyboard.press('Control+g');
      await page.locator('.quick-input-box input').fill(`:${line}:${column}`);
      await page.locator('.quick-input-list', { hasText: `line ${line}` }).waitFor();
      await keyboard.press('Enter');
    },
  };
}

// The workbench in a real Chromium, and a second client that looks at the module from outside.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { parseCommand } from '../../src/language/parse-command.js';
import { connect } from '../../src/node/connect.js';
import { startServer } from '../support/cli.js';
import { needs } from '../support/needs.js';

/** Only a cap for failures: every wait ends as soon as its condition holds. */
const PATIENCE_MS = 30_000;

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

let browser;

afterAll(async () => (await browser)?.close());

export const eventually = (look) => expect.poll(look, { timeout: PATIENCE_MS, interval: 25 });

export function startWorkbench(folder, ...args) {
  const endpoint = args.includes('--port') ? [] : ['--serial', '0'];
  return startServer(['ide', folder, '--no-open', '--http', '0', ...endpoint, ...args]);
}

/** Opens a page, which fails the test if it throws, breaks its security policy or asks another server for anything. */
export async function openPage(test, url, options = {}) {
  needs(test, 'chromium', executablePath !== undefined);
  browser ??= chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  const context = await (await browser).newContext({ viewport: { width: 1280, height: 720 }, ...options });
  context.setDefaultTimeout(PATIENCE_MS);
  const page = await context.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.stack));
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
  page.on('request', (request) => new URL(request.url()).origin === new URL(url).origin || faults.push(request.url()));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  const editor = page.locator('.cm-content');
  return {
    page,
    editor,
    button: (name) => page.getByRole('button', { name, exact: true }),
    panel: (name) => page.getByRole('tab', { name }).click(),
    openFile: async (name) => {
      await page.getByRole('navigation').getByRole('button', { name }).click();
      await page.getByRole('textbox', { name: `Text of ${name}` }).waitFor();
    },
    line: (text) => page.locator('.cm-line', { hasText: text }),
    pausedAt: (text) => page.locator('.paused-line', { hasText: text }).waitFor(),
    state: (name) => page.getByTestId('state').getByText(name).waitFor(),
    notice: (text) => page.locator('.notice').getByText(text).waitFor(),
    reading: async (name) => Number(await page.getByTestId(name).textContent()),
    register: async (name) => Number(await page.locator(`.values dt:text-is("${name}") + dd`).textContent()),
    async send(command) {
      await page.getByRole('tab', { name: 'Direct mode' }).click();
      await page.getByRole('textbox', { name: 'Command' }).fill(command);
      await page.keyboard.press('Enter');
    },
  };
}

/** Gives a function that sends one command over TCP, as a user's own program would, and gives the reply's value. */
export async function outsideClient(server) {
  const module = await connect(`tcp://${server.addressOf('serial')}`, { timeoutMs: PATIENCE_MS });
  onTestFinished(() => module.close());
  return async (command) => (await module.send(parseCommand(command))).value;
}

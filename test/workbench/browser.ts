// The workbench in a real Chromium, and a second client that looks at the module from outside.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { parseCommand } from '../../src/language/parse-command.js';
import { connect } from '../../src/node/connect.js';
import { freeAddressFrom } from '../../src/node/workbench/free-address.js';
import { ROOT, startServer } from '../support/cli.js';
import { needs } from '../support/needs.js';

/** Only a cap for failures: every wait ends as soon as its condition holds. */
const PATIENCE_MS = 30_000;
export const BROWSER_ARGS = ['--disable-gpu', '--disable-quic'];
export const ONE_FILE = pathToFileURL(join(ROOT, 'dist/workbench.html')).href;

export const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

let browser;
let context;
/** The tests of a file share one tab, since a new one costs three times as much as a new address. */
let sharedPage;

afterAll(() => browser?.close());

export const eventually = (look) => expect.poll(look, { timeout: PATIENCE_MS, interval: 25 });

export function startWorkbench(folder, ...args) {
  const endpoint = args.includes('--port') ? ['--timeout', `${PATIENCE_MS}ms`] : ['--serial', '0'];
  return startServer(['ide', folder, '--no-open', '--http', '0', ...endpoint, ...args]);
}

/** For a server that is restarted: the system gives no port this low to another test meanwhile. */
export const steadyPort = async (from) => String((await freeAddressFrom({ host: '127.0.0.1', port: from })).port);

/** Runs in each page before its own script. */
function preparePage() {
  if (location.protocol === 'about:') return;
  // The scope is redrawn all the time, which is slow without a GPU. The tests that need it open it.
  localStorage['tmcl:panel'] ??= '"Tests"';
  // A notice goes away by itself, maybe before a test on a busy machine has looked.
  globalThis.notices = [];
  addEventListener('DOMContentLoaded', () => {
    const area = document.querySelector('.notices');
    const keep = () => globalThis.notices.push(area.textContent);
    new MutationObserver(keep).observe(area, { subtree: true, childList: true, characterData: true });
  });
}

const VIEWPORT = { width: 1280, height: 720 };

async function prepared(fresh) {
  fresh.setDefaultTimeout(PATIENCE_MS);
  await fresh.addInitScript(preparePage);
  return fresh;
}

async function newContext(test) {
  needs(test, 'chromium', executablePath !== undefined);
  browser ??= await chromium.launch({ executablePath, args: BROWSER_ARGS });
  return prepared(await browser.newContext({ viewport: VIEWPORT }));
}

/** Opens a page, which fails the test if it throws, breaks its security policy or asks another server for anything. */
export async function openPage(test, url) {
  context ??= await newContext(test);
  if (!sharedPage || sharedPage.isClosed()) sharedPage = await context.newPage();
  return visit(sharedPage, url);
}

/** Opens dist/workbench.html in a browser that has never seen it. `own` is a context that the test has launched. */
export async function openOneFile(test, { url = ONE_FILE, own, init } = {}) {
  const fresh = own ? await prepared(own) : await newContext(test);
  onTestFinished(() => fresh.close());
  if (init) await fresh.addInitScript(init);
  const page = await fresh.newPage();
  await page.setViewportSize(VIEWPORT);
  const view = await visit(page, url);
  await view.editor.waitFor();
  return view;
}

/** The serious findings of axe-core in a part of the page. */
export async function barriersIn(page, part, runOnly) {
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(
    ([part, runOnly]) => globalThis.axe.run(part, { runOnly, resultTypes: ['violations'] }),
    [part, runOnly],
  );
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
}

/** Another tab beside that of `openPage`. */
export async function openSecondPage(url) {
  const page = await context.newPage();
  onTestFinished(() => page.close());
  return visit(page, url);
}

async function visit(page, url) {
  const faults = [];
  // The one-file page may ask for nothing but itself.
  const isOwn = (asked) =>
    url.includes('workbench.html')
      ? /^(blob|data):|workbench\.html$/.test(asked)
      : new URL(asked).origin === new URL(url).origin;
  const listeners = Object.entries({
    pageerror: (error) => faults.push(error.stack),
    console: (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()),
    request: (request) => isOwn(request.url()) || faults.push(request.url()),
  });
  for (const [event, listener] of listeners) page.on(event, listener);
  onTestFinished(async () => {
    for (const [event, listener] of listeners) page.off(event, listener);
    if (!page.isClosed() && page.context() === context) {
      // A later server may get the same port, and with it this storage.
      await page.evaluate(() => location.protocol === 'http:' && localStorage.clear());
      await page.goto('about:blank');
      await page.mouse.up();
    }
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
      await page.getByRole('navigation').getByTitle(name, { exact: true }).click();
      await page.getByRole('textbox', { name: `Text of ${name}` }).waitFor();
    },
    line: (text) => page.locator('.cm-line', { hasText: text }),
    pausedAt: (text) => page.locator('.paused-line', { hasText: text }).waitFor(),
    state: (name) => page.getByTestId('state').getByText(name).waitFor(),
    /** Waits for a notice that has come since the last one that was waited for. */
    notice: (text) =>
      page.waitForFunction((text) => {
        const index = globalThis.notices.findIndex((shown) => shown.includes(text));
        return globalThis.notices.splice(0, index + 1).length > 0;
      }, text),
    reading: async (name) => Number(await page.getByTestId(name).textContent()),
    register: (name) =>
      page
        .locator(`.values dt:text-is("${name}") + dd`)
        .evaluate((dd) => Number(dd.firstChild.value ?? dd.textContent)),
    dialog: page.getByRole('dialog'),
    /** Answers the question that is open. */
    answer: (name) => page.getByRole('dialog').getByRole('button', { name, exact: true }).click(),
    async menu(name, item) {
      await page.getByRole('button', { name, exact: true }).click();
      await page.getByRole('button', { name: item, exact: true }).click();
    },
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

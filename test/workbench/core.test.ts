// The core and the debugger need nothing of Node: here they run in a browser, with no server behind them.
import { join } from 'node:path';
import { build } from 'rolldown';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';
import { eventually, openPage } from './browser.js';

function startWorker(code) {
  const worker = new Worker(URL.createObjectURL(new Blob([code], { type: 'text/javascript' })));
  globalThis.ask = (message) =>
    new Promise((resolve, reject) => {
      worker.onerror = (event) => reject(new Error(event.message));
      worker.onmessage = ({ data }) => JSON.parse(data).kind !== 'setup' && resolve(JSON.parse(data));
      worker.postMessage(JSON.stringify(message));
    });
}

test('in a Web Worker the core downloads, stops at a breakpoint, steps both ways, and runs tests', async (context) => {
  const input = join(ROOT, 'test/workbench/core-worker.ts');
  const { output } = await build({ input, platform: 'browser', write: false, output: { format: 'iife' } });
  const { page } = await openPage(context, 'about:blank');
  await page.evaluate(startWorker, output[0].code);
  const ask = (message) => page.evaluate((sent) => globalThis.ask(sent), message);
  const request = async (name, body = {}) => {
    const { kind, message, result } = await ask({ kind: 'request', id: 1, name, body });
    expect(message ?? kind).toBe('result');
    return result;
  };
  const shown = async () => {
    const { state, signals } = (await ask({ kind: 'frame' })).frame.live;
    return [state, signals.pc, signals.accumulator, signals.position];
  };

  await request('run', { path: 'count.tmc', drafts: [], breakpoints: [{ file: 'count.tmc', line: 4 }], paused: false });
  await eventually(shown).toEqual(['paused', 3, 5, 1000]);
  await request('step', { over: false });
  expect(await shown()).toEqual(['paused', 4, 6, 1000]);
  await request('stepBack');
  expect(await shown()).toEqual(['paused', 3, 5, 1000]);
  expect(await request('runTests', { path: 'count.test.yaml' })).toMatchObject([{ passed: true }]);
  const base64 = btoa('SAP 4, 0, 123');
  await request('stop');
  await request('importSettings', { name: 'settings.tmc', base64, confirmed: true });
  expect(await request('readParameters', { parameters: [{ number: 4 }] })).toEqual([123]);
});

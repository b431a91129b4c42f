import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { folderWith } from '../../../test/support/cli.js';
import { cell, OP } from '../../../test/support/lines.js';
import { startServer } from './server.js';

test("a program's store is saved at the next tick, and one that keeps storing is never 50 ms behind", async () => {
  const eeprom = join(folderWith(), 'e.json');
  const AGP = 35;
  const storeTheTime = [cell(OP.GGP, 132), cell(AGP, 0, 2), cell(OP.STGP, 0, 2), cell(OP.JA, 0, 0, 1)];
  const instructions = [cell(OP.WAIT, 0, 0, 100), ...storeTheTime];
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const listeners = { onDiagnostic: () => {}, warn: () => {} };
  const server = await startServer({
    rigs: [{}],
    endpoints: [],
    program: { instructions },
    eeprom,
    speed: 1,
    ...listeners,
  });
  onTestFinished(() => server.close());
  const savedMs = () => JSON.parse(readFileSync(eeprom, 'utf8')).modules[1].variables[0];

  vi.advanceTimersByTime(1025);
  expect(savedMs()).toBeGreaterThanOrEqual(1000);
  const saves = new Set();
  for (let nowMs = 1026; nowMs <= 1300; nowMs++) {
    vi.advanceTimersByTime(1);
    expect(nowMs - savedMs()).toBeLessThan(50);
    saves.add(savedMs());
  }
  expect(saves.size).toBeLessThan(10);
});

// From a key in an editor to the findings of `tmcl lsp`, on a program that fills the program memory.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { createProtocolConnection } from 'vscode-languageserver/node';
import { assemble } from '../../dist/index.js';
import { CLI } from '../measure.js';

const CELLS = 2048;
const KEYS = 100;
const LIMIT_MS = 100;

/** One step of a recipe: it waits for an input, moves with a timeout, switches a valve and counts. 16 instructions. */
const station = (n, axis) => `
// Station ${n}
Place${n} = ${n % 40} * StepsPerMm
Station${n}:
        GIO Start, 0                    // wait for the part
        JC ZE, Station${n}
        SAP MaxSpeed, ${axis}, ${300 + n}
        MVP ABS, ${axis}, Place${n}
        WAIT POS, ${axis}, 1000
        JC ETO, Fault
        SIO Valve, 2, 1
        WAIT TICKS, 0, 20
        SIO Valve, 2, 0
        GGP ${n % 20}, 2
        CALC ADD, 1
        AGP ${n % 20}, 2
        COMP 1000
        JC LT, Done${n}
        CSUB Service
Done${n}: RSUB`;

function filesFor(module, axes) {
  const stations = Array.from({ length: 118 }, (_, n) => n);
  const lines = [
    `// tmcl: module ${module}`,
    '#include names.inc',
    'SAP 5, 0, 100',
    'VECT 0, Tick\nSGP 0, 3, 100\nEI 0\nEI 255',
    ...Array.from({ length: axes }, (_, axis) => `RFS START, ${axis}\nWAIT RFS, ${axis}, 6000\nJC ETO, Fault`),
    'Main:',
    ...stations.map((n) => `CSUB Station${n}`),
    'JA Main',
    'Tick: GIO 1, 2\nCALC XOR, 1\nSIO 1, 2, -1\nRETI',
    'Service: WAIT TICKS, 0, 100\nRSUB',
    ...stations.map((n) => station(n, n % axes)),
    'Fault: CLE ETO',
  ];
  const names = 'Start = 0\nValve = 0\nMaxSpeed = 4\nStepsPerMm = 2560\n';
  const cellsOf = (text) =>
    assemble(text, { include: () => ({ file: 'names.inc', content: names }) }).instructions.length;
  const text = lines.join('\n');
  const main = text + '\nSIO Valve, 2, 0'.repeat(CELLS - cellsOf(text));
  if (cellsOf(main) !== CELLS) throw new Error('the generated program does not fill the memory');
  return { 'main.tmc': main, 'names.inc': names };
}

/** The time for each key, on a new server. The keys type `typed` behind the value in line 3, and delete it again. */
async function keyTimesMs(files, typed) {
  const folder = mkdtempSync(join(tmpdir(), 'tmcl-bench-'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const child = spawn(process.execPath, [CLI, 'lsp'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createProtocolConnection(child.stdout, child.stdin);
  const uri = pathToFileURL(join(folder, 'main.tmc')).href;
  const untilChecked = (method, params) =>
    new Promise((resolve) => {
      connection.onNotification(
        'textDocument/publishDiagnostics',
        (found) => found.uri === uri && resolve(found.diagnostics),
      );
      connection.sendNotification(`textDocument/${method}`, params);
    });
  try {
    connection.listen();
    await connection.sendRequest('initialize', {
      processId: null,
      rootUri: pathToFileURL(folder).href,
      capabilities: {},
    });
    await untilChecked('didOpen', { textDocument: { uri, version: 0, languageId: 'tmcl', text: files['main.tmc'] } });
    const times = [];
    for (let key = 1; key <= KEYS; key++) {
      await sleep(100);
      const types = key % 2 === 1;
      const range = { start: { line: 2, character: 13 }, end: { line: 2, character: types ? 13 : 13 + typed.length } };
      const startMs = performance.now();
      const contentChanges = [{ range, text: types ? typed : '' }];
      const found = await untilChecked('didChange', { textDocument: { uri, version: key }, contentChanges });
      times.push(performance.now() - startMs);
      if (found.some(({ range }) => range.start.line === 2) !== types)
        throw new Error('the findings are not those of the key');
    }
    return times.sort((a, b) => a - b);
  } finally {
    connection.dispose();
    child.kill();
    await once(child, 'exit');
    rmSync(folder, { recursive: true });
  }
}

export async function measure() {
  const rows = [];
  for (const [name, files, typed] of [
    ['one axis', filesFor('TMCM-1180', 1), '00'],
    ['six axes', filesFor('TMCM-6110', 6), '00'],
    ['a unit to convert', filesFor('TMCM-6110', 6), 'rpm/s'],
  ]) {
    const times = await keyTimesMs(files, typed);
    const work = `95% of keys, ${CELLS} instructions, ${name}`;
    console.error(`${name}: median ${times[KEYS / 2].toFixed(0)} ms, slowest ${times.at(-1).toFixed(0)} ms`);
    rows.push({ work, measured: times[Math.ceil(KEYS * 0.95) - 1], baseline: LIMIT_MS, unit: 'ms', atMost: 1 });
  }
  return rows;
}

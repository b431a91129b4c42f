// The workbench's core in a Web Worker, on files in memory. It speaks to its page by `postMessage`.
import { assemble } from '../../src/language/assemble.js';
import { Pacer } from '../../src/simulation/pacer.js';
import { TestFile } from '../../src/testing/test-file.js';
import { Bus } from '../../src/twin/lines/bus.js';
import { Twin } from '../../src/twin/twin.js';
import { PageSession } from '../../src/workbench/core/page-session.js';
import { outcomesOf } from '../../src/workbench/core/test-outcomes.js';
import { TwinTarget } from '../../src/workbench/core/twin/twin-target.js';
import { Workbench } from '../../src/workbench/core/workbench.js';

const FILES = {
  'count.tmc': 'CALC LOAD, 5\nMVP ABS, 0, 1000\nWAIT POS, 0, 0\nCALC ADD, 1\nAGP 3, 2\nSTOP',
  'count.test.yaml': 'program: count.tmc\ntests:\n  - steps:\n      - until: { var3: 6, position: 1000 }',
};
const same = (text) => text;
const folder = {
  root: 'memory',
  nameOf: same,
  fullPath: same,
  shorten: same,
  exists: (path) => path in FILES,
  bytes: (path) => new TextEncoder().encode(FILES[path]),
  readProgram: (file, { read }) => assemble(read(file), { file }),
  openTestFile: (path, read) =>
    new TestFile(FILES[path], path, { program: (name) => folder.readProgram(name, { read }) }),
};

const bus = new Bus([new Twin()]);
const pacer = new Pacer(bus, { onTick() {}, warn() {} });
const target = new TwinTarget({ bus, pacer, endpoints: [] }, { speed: 1, rigNames: [], keepsRigs: false });
const tests = { run: async (path) => outcomesOf(folder, path), cancel() {} };
const page = new PageSession(new Workbench(folder, target, undefined, reportError), tests, (text) => postMessage(text));
addEventListener('message', ({ data }) => page.receive(data));

// The start-up of `tmcl asm`, and how assembling and linting grow with the program.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { assemble, lint } from '../../dist/index.js';
import { CLI, callMs, here, medians, processMs } from '../measure.js';

/** Ten instructions a block: a call from the main loop, and a subroutine with a loop and a branch. */
function programOf(instructions) {
  const blocks = Array.from({ length: instructions / 10 }, (_, n) => n);
  const subroutine = (n) => `Step${n} = ${n + 1}
Part${n}: GGP ${n % 50}, 2
  CALC ADD, Step${n}
  AGP ${n % 50}, 2
  COMP 1000
  JC GT, Done${n}
  MVP ABS, 0, Step${n} * 100
  WAIT POS, 0, 0
  JA Part${n}
Done${n}: RSUB`;
  return ['Main:', ...blocks.map((n) => `CSUB Part${n}`), 'JA Main', ...blocks.map(subroutine)].join('\n');
}

function checkMs(instructions) {
  const source = programOf(instructions);
  if (!assemble(source).ok) throw new Error('the generated program does not assemble');
  // Both sizes are timed over the same amount of work, so that a busy machine interrupts them alike.
  const repeats = 2000 / instructions;
  const check = () => {
    for (let count = 0; count < repeats; count++) lint(assemble(source));
  };
  return () => callMs(check) / repeats;
}

export async function measure() {
  const folder = mkdtempSync(join(tmpdir(), 'tmcl-bench-'));
  try {
    const asm = [CLI, 'asm', here('programs/polling.tmc'), '-o', join(folder, 'out.bin')];
    const [nodeMs, asmMs] = await medians(21, [() => processMs(['-e', '0']), () => processMs(asm)]);
    const [smallMs, largeMs] = await medians(3, [checkMs(200), checkMs(2000)]);
    return [
      { work: 'tmcl asm / node -e 0', measured: asmMs, baseline: nodeMs, unit: 'ms', atMost: 2.5 },
      { work: 'Assemble and lint, 2000 / 200', measured: largeMs, baseline: smallMs, unit: 'ms', atMost: 15 },
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

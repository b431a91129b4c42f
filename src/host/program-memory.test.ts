// Storing, verifying and reading out programs, on good and bad lines.
import { expect, it } from 'vitest';
import { failureOf, onTwin } from '../../test/support/host.js';
import { assemble } from '../language/assemble.js';
import { instruction } from '../protocol/instructions.js';
import { InputError } from '../text/input-error.js';
import { AbortError, StopError, VerifyError } from './errors.js';

const PROGRAM = assemble('SGP 0, 2, 7\nGAP 1, 0\nGAP 3, 0\nGAP 3, 0\nMVP REL, 0, 1000\nWAIT POS, 0, 0\nSGP 1, 2, 8');
const stored = (twin) => twin.eeprom().program.slice(0, PROGRAM.instructions.length);

it('stops the machine, then stores over a longer program, verifies, steps and runs', async () => {
  const { module, twin } = onTwin();
  twin.load(assemble(`ROR 0, 500\n${'WAIT TICKS, 0, 100\n'.repeat(20)}`));
  twin.start();
  await module.sleep(100);
  await module.upload(PROGRAM);
  expect([twin.read('speed'), await module.programStatus()]).toEqual([0, { state: 'stopped', pc: 0 }]);
  expect((await module.readProgram()).instructions).toEqual(PROGRAM.instructions);
  await module.stepProgram();
  await module.sleep(1);
  expect([await module.programStatus(), await module.getVariable(0)]).toEqual([{ state: 'paused', pc: 1 }, 7]);
  await module.resumeProgram();
  await module.sleep(1000);
  expect(await module.getVariable(1)).toBe(8);
});

it('starts at power-up with autostart', async () => {
  const { module, twin } = onTwin();
  await module.upload(PROGRAM);
  await module.setAutostart(true);
  twin.powerCycle();
  await module.sleep(10);
  expect([(await module.programStatus()).state, await module.getVariable(0)]).toEqual(['running', 7]);
  await module.stopProgram();
  expect((await module.programStatus()).state).toBe('stopped');
});

it('fills the memory to the last cell', async () => {
  const { module } = onTwin();
  const instructions = Array.from({ length: 2048 }, (_, address) => instruction(9, 0, 2, address));
  await module.upload({ instructions });
  expect((await module.readProgram()).instructions).toEqual(instructions);
});

it.each([
  ['errors', assemble('MOVE 5')],
  ['no instructions', { instructions: [] }],
  ['2049 instructions', { instructions: Array(2049).fill(instruction(3)) }],
  ['a control command', { instructions: [instruction(3), instruction(137, 0, 0, 1234)] }],
])('refuses a program with %s before it sends anything', async (_, program) => {
  const { module, executed } = onTwin();
  await expect(module.upload(program)).rejects.toThrow(InputError);
  expect(executed).toEqual([]);
});

it.each([1, 2])('leaves a program with protection %i as it is', async (protection) => {
  const { module, twin, poke } = onTwin();
  twin.load(PROGRAM);
  poke(`SGP 81, 0, ${protection}`);
  await expect(module.upload(assemble('MST 0'))).rejects.toThrow(/(read|write)-protected/);
  expect(stored(twin)).toEqual(PROGRAM.instructions);
});

it.each(['drop', 'corrupt', 'duplicate', 'delay'])(
  'stores each cell in its place when any one reply meets a %s',
  async (fault) => {
    for (let struck = 1; struck <= 36; struck++) {
      const strike = () =>
        void (bench.executed.length === struck && bench.transport.setFaults({ [fault]: { next: 1, byUs: 1.5e6 } }));
      const bench = onTwin({ baudTiming: true, after: strike });
      await bench.module.upload(PROGRAM);
      expect([stored(bench.twin), bench.twin.read('shaft')]).toEqual([PROGRAM.instructions, 0]);
    }
  },
);

it("keeps other callers' commands out of the program", async () => {
  const { module, twin } = onTwin({ baudTiming: true });
  let polls;
  const onProgress = () => {
    polls ??= module.at(1).get('maxCurrent');
  };
  await module.upload(PROGRAM, { onProgress });
  expect([await polls, stored(twin)]).toEqual([128, PROGRAM.instructions]);
});

it.each(['abort', 'stop'])('an upload ended by %s executes nothing, and leaves no half program to run', async (how) => {
  const { module, twin, poke } = onTwin({ baudTiming: true });
  twin.load(assemble('MVP REL, 0, 5\n'.repeat(10)));
  const controller = new AbortController();
  let stop;
  const onProgress = (_, done) => {
    if (done === 3 && how === 'abort') controller.abort();
    else if (done === 3) stop = module.stop();
  };
  await expect(module.upload(PROGRAM, { signal: controller.signal, onProgress })).rejects.toThrow(AbortError);
  await stop;
  await module.runProgram();
  await module.sleep(1000);
  expect([poke('GGP 129, 0'), twin.read('shaft'), twin.read('var0')]).toEqual([0, 0, 0]);
});

it('stops the motor if the module restarts, and so executes an instruction', async () => {
  const { module, twin } = onTwin();
  const onProgress = (_, done) => done === 2 && twin.powerCycle();
  const error = await failureOf(module.upload(assemble('MST 0\nMST 0\nROR 0, 500\nROR 0, 600'), { onProgress }));
  await module.sleep(100);
  expect([error.message, twin.read('speed')]).toEqual([expect.stringMatching(/executed ROR 0, 500$/), 0]);
});

it('tells what was executed, and that the old program is gone, if that stop fails too', async () => {
  // The line goes silent after the reply to the ROR.
  const after = () => void (executed.at(-2) === 'ROR 0, 500' && transport.setFaults({ drop: { rate: 1 } }));
  const { module, twin, transport, executed } = onTwin({ after });
  const onProgress = (_, done) => done === 2 && twin.powerCycle();
  const error = await failureOf(module.upload(assemble('GAP 1, 0\nGAP 1, 0\nROR 0, 500\nROR 0, 600'), { onProgress }));
  expect(error).toBeInstanceOf(StopError);
  expect(error.message).toMatch(/executed ROR 0, 500\nTHE MOTOR MAY STILL BE TURNING/);
  expect(error.aftermath).toMatch(/^the old program is disabled, and the new one is incomplete/);
});

it('names the first cell that differs', async () => {
  const { module, poke } = onTwin();
  await module.upload(PROGRAM);
  poke('RAW 132, 0, 0, 3', 'GAP 2, 0', 'RAW 133, 0, 0, 0');
  const error = await failureOf(module.verify(PROGRAM));
  expect([error instanceof VerifyError, error.message]).toEqual([
    true,
    expect.stringMatching(/cell 3 .* holds GAP 2, 0, .* has GAP 3, 0/),
  ]);
});

it('reads past a gap that a jump crosses, and with `all` past any', async () => {
  const { module, poke } = onTwin();
  poke('RAW 132, 0, 0, 0', 'JA 3', 'RAW 132, 0, 0, 3', 'STOP', 'RAW 132, 0, 0, 100', 'RSUB', 'RAW 133, 0, 0, 0');
  expect((await module.readProgram()).instructions.map(({ opcode }) => opcode)).toEqual([22, 0, 0, 28]);
  expect((await module.readProgram({ all: true })).instructions).toHaveLength(101);
});

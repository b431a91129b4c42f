// Long runs on lines that spoil replies. No call may return a wrong value, and no move may be made twice.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fractions, onScriptedLine, onTwin } from '../../../test/support/host.js';
import { formatInstruction, instruction, Opcode } from '../../protocol/instructions.js';
import { NoReplyError, OutcomeUnknownError } from '../errors.js';

const CELLS = ['ROR 0, 5', 'MST 0', 'MST 0', 'RAW 1, 128, 138, 1', 'GAP 1, 0', 'RAW 0, 0, 0, 0'];

/** Calls with what each must return, from a model of four variables. Few values, so that replies often look alike. */
function workload(random) {
  const below = (limit) => Math.floor(random() * limit);
  const variables = [0, 0, 0, 0];
  const moves = [];
  const next = () => {
    const [kind, index] = [below(100), below(variables.length)];
    if (kind < 45) return [instruction(Opcode.GGP, index, 2), { status: 100, value: variables[index] }];
    if (kind < 70) {
      // Only replies are spoiled, so the write takes effect whatever becomes of the call.
      variables[index] = [0, -1, 2 ** 31 - 1, -(2 ** 31)][below(4)];
      return [instruction(Opcode.SGP, index, 2, variables[index]), { status: 100, value: variables[index] }];
    }
    if (kind < 75) return [instruction(Opcode.GGP, 99), { status: 3, value: 0 }];
    if (kind < 85)
      return [instruction(Opcode.GAP, [4, 5, 6, 7][index]), { status: 100, value: [1000, 1000, 128, 8][index] }];
    if (kind < 93) {
      moves.push(`MVP REL, 0, ${moves.length + 1}`);
      return [instruction(Opcode.MVP, 1, 0, moves.length), { status: 100 }];
    }
    if (kind < 95) return [instruction(136), { text: '1180V442' }];
    if (kind < 96) return [instruction(135, 2), { status: 100, value: 42 }];
    const address = below(CELLS.length);
    return [instruction(134, 0, 0, address), { source: CELLS[address] }];
  };
  return { next, variables, moves };
}

async function run({ module, poke, twin }, executed, count, random) {
  poke('RAW 132, 0, 0, 0', ...CELLS, 'RAW 133, 0, 0, 0', 'CALC LOAD, 42');
  const { next, variables, moves } = workload(random);
  const tally = { wrong: [], unknown: 0, unanswered: 0, neverSent: [] };
  for (let call = 0; call < count; call++) {
    const [command, expected] = next();
    try {
      const answer = await module.send(command);
      const seen = { ...answer, source: answer.cell && formatInstruction(answer.cell) };
      if (Object.keys(expected).some((key) => seen[key] !== expected[key]))
        tally.wrong.push({ call, command, expected, answer });
    } catch (error) {
      if (error instanceof OutcomeUnknownError) tally.unknown++;
      else if (error instanceof NoReplyError) {
        // For a write, this error promises that it never went out.
        tally.unanswered++;
        tally.neverSent.push(formatInstruction(command));
        if (command.opcode === Opcode.SGP) variables[command.type] = twin.read(`var${command.type}`);
      } else throw error;
    }
  }
  expect(tally.wrong).toEqual([]);
  expect(executed.filter((text) => text.startsWith('MVP'))).toEqual(
    moves.filter((text) => !tally.neverSent.includes(text)),
  );
  return tally;
}

it.each([
  ['a serial line', 100_000, {}],
  ['a serial line at 9600 baud, where a duplicate arrives after the next command left', 20_000, { baudTiming: true }],
  ['CAN', 20_000, { port: 'can', baudTiming: true }],
])('5% of replies spoiled on %s: %i commands', async (_, count, options) => {
  const setup = onTwin({ ...options, timeoutMs: 100 });
  const rate = 0.05 / 4;
  setup.transport.setFaults({
    drop: { rate },
    delay: { rate, byUs: 150_000 },
    corrupt: { rate },
    duplicate: { rate },
    seed: 1180,
  });
  await setup.module.onTargetReached(() => {});
  const { unknown, unanswered } = await run(setup, setup.executed, count, fractions(1180));
  // A third of the calls are writes, and a little under 4% of their replies never arrive in time and intact.
  expect(unknown / count).toBeGreaterThan(0.005);
  expect(unknown / count).toBeLessThan(0.02);
  expect(unanswered / count).toBeLessThan(0.001);
});

it('an adversary that picks the worst moment for every reply gets no wrong value through', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 1, max: 2 ** 31 - 2 }),
      fc.constantFrom(0.05, 0.15, 0.3),
      async (seed, chance) => {
        const random = fractions(seed);
        const onTheWay = [];
        const otherwise = (reply) => {
          const index = Math.floor(random() * 9);
          const damaged = reply.with(index, reply[index] ^ (1 + Math.floor(random() * 255)));
          if (random() >= chance / 2) onTheWay.push(random() < chance / 2 ? damaged : reply);
          if (onTheWay.at(-1) === reply && random() < chance) onTheWay.push(reply);
          let count = onTheWay.length;
          while (count > 0 && random() < chance * 2) count--;
          return onTheWay.splice(0, count);
        };
        const setup = onScriptedLine({ otherwise, timeoutMs: 50 });
        await run(setup, setup.sent, 100, random);
      },
    ),
  );
});

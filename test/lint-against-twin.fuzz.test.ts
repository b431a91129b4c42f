// The linter predicts what a module does; the twin does it. Random programs must not tell them apart.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assemble } from '../src/language/assemble.js';
import { Flow } from '../src/language/flow/graph.js';
import { lint } from '../src/language/lint/lint.js';
import { checkInstruction } from '../src/language/module-checks.js';
import { TMCM_1180 } from '../src/profile/tmcm-1180.js';
import { INSTRUCTIONS, instruction } from '../src/protocol/instructions.js';
import { Twin } from '../src/twin/twin.js';

test('a direct command draws a warning exactly when the twin refuses it or cuts its value', () => {
  // These depend on more than the one instruction: on a user function, the program or the accumulator.
  const direct = INSTRUCTIONS.filter(({ use, mnemonic }) => use !== 'program' && !/^(UF|VECT|AAP|AGP)/.test(mnemonic));
  const command = fc.tuple(
    fc.constantFrom(...direct.map(({ opcode }) => opcode)),
    fc.oneof(fc.nat(22), fc.integer({ min: 64, max: 255 })),
    fc.constantFrom(0, 0, 0, 1, 2, 3, 255),
    fc.oneof(fc.integer({ min: -2, max: 22 }), fc.integer({ min: -3000, max: 3000 })),
  );
  fc.assert(
    fc.property(fc.array(command, { minLength: 10 }), (commands) => {
      for (const cell of commands.map((fields) => instruction(...fields))) {
        const twin = new Twin();
        const objects = twin.execute(cell).status < 100 || twin.diagnostics.some(({ code }) => code === 'value-cut');
        const warns = checkInstruction(TMCM_1180, cell).some(({ severity }) => severity === 'warning');
        expect({ ...cell, warns }).toEqual({ ...cell, warns: objects });
      }
    }),
  );
});

const LINES = 14;
const label = fc.nat(LINES - 1).map((line) => `L${line}`);
const line = fc.oneof(
  fc.tuple(fc.constantFrom('JA', 'CSUB', 'CSUB', 'JC ZE,', 'JC NZ,', 'JC GT,'), label).map((parts) => parts.join(' ')),
  fc.constantFrom('RSUB', 'RSUB', 'STOP', 'CALC XOR, 1', 'COMP 0', 'MST 0', 'MVP ABS, 0, 50', 'WAIT TICKS, 0, 1'),
);
const program = fc
  .array(line, { minLength: LINES, maxLength: LINES })
  .map((lines) => assemble(lines.map((text, n) => `L${n}: ${text}`).join('\n')));

test('the linter foresees every trouble with the stack, and without any it knows all that can run', () => {
  const foreseenBy = {
    'stack-overflow': ['stack-overflow', 'recursion'],
    'stack-underflow': ['stack-underflow', 'falls-through', 'stack-overflow', 'recursion'],
  };
  fc.assert(
    fc.property(program, (assembly) => {
      const twin = new Twin();
      const executed = new Set();
      twin.load(assembly);
      twin.start();
      twin.advance(50_000, { signals: [], executed: (address) => executed.add(address) });
      const predicted = lint(assembly).map(({ code }) => code);
      const troubles = twin.diagnostics.filter(({ code }) => foreseenBy[code]);
      const { reachable } = new Flow(assembly.instructions);
      // After the first trouble the program is off the paths that anyone meant.
      if (troubles[0]) expect(predicted.filter((code) => foreseenBy[troubles[0].code].includes(code))).not.toEqual([]);
      else expect([...executed].filter((address) => !reachable.has(address))).toEqual([]);
    }),
  );
});

const counter = fc.record({
  place: fc.constantFrom(['', ''], ['GGP 0, 2', 'AGP 0, 2'], ['CALCX SWAP', 'CALCX LOAD']),
  first: fc.integer({ min: -3, max: 130 }),
  change: fc.constantFrom('SUB, 1', 'SUB, 3', 'ADD, 1', 'ADD, 7', 'DIV, 2', 'MUL, 2'),
  bound: fc.integer({ min: -3, max: 130 }),
  condition: fc.constantFrom('NZ', 'NE', 'GT', 'GE', 'LT', 'LE'),
});

/** The lines that set a counter up, and those that change it and jump to `Again` while its condition holds. */
const counting = ({ place: [read, write], first, change, bound, condition }) => [
  `CALC LOAD, ${first}\n${write}`,
  `${read}\nCALC ${change}\n${write}\nCOMP ${bound}\nJC ${condition}, Again`,
];

function ran(source) {
  const [assembly, twin] = [assemble(source), new Twin()];
  twin.load(assembly);
  twin.start();
  twin.advance(200_000);
  return { twin, predicts: (rule) => lint(assembly).some(({ code }) => code === rule) };
}

test('a store in a counted loop draws a finding exactly when the twin makes it 100 times', () => {
  fc.assert(
    fc.property(counter.map(counting), ([setUp, count]) => {
      const { twin, predicts } = ran(`${setUp}\nAgain: STAP 4, 0\n${count}`);
      expect(predicts('eeprom-wear')).toBe(twin.eeprom().writes['axis.4'] >= 100);
    }),
  );
});

test("a counted recursion draws a finding exactly when the twin's stack overflows", () => {
  fc.assert(
    fc.property(counter.map(counting), ([setUp, count]) => {
      const { twin, predicts } = ran(`${setUp}\nCSUB Self\nSTOP\nSelf: ${count}\nRSUB\nAgain: CSUB Self\nRSUB`);
      expect(predicts('recursion')).toBe(twin.diagnostics.some(({ code }) => code === 'stack-overflow'));
    }),
  );
});

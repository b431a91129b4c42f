import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { TMCM_1180 } from '../../profile/tmcm-1180.js';
import { assemble } from '../assemble.js';
import { indentAfter, yamlIndentAfter } from './indentation.js';
import { smallestChange } from './line-edits.js';
import { operandHint } from './operand-hint.js';
import { matchesParameter } from './parameter-search.js';
import { accept, suggest } from './suggestions.js';
import { completeYaml } from './yaml-completion.js';

/** `|` marks the cursor. */
const unmarked = (marked) => [marked.replace('|', ''), marked.indexOf('|')];

describe('parameters by words', () => {
  const assembly = assemble('Speed = 500\nTimes = 4\nGGP Times, 2');
  const suggested = (marked) => suggest(TMCM_1180, assembly, ...unmarked(marked));
  const found = (words) =>
    TMCM_1180.axisParameters.filter((spec) => matchesParameter(spec, words)).map(({ number }) => number);

  test('everyday words and numbers match, and all words must', () => {
    for (const word of ['home', 'Homing']) expect(found(word)).toEqual(expect.arrayContaining([193, 194, 195]));
    expect(found('limit')).toEqual(expect.arrayContaining([10, 11, 12, 13, 149]));
    expect(found('speed home')).toEqual([194, 195]);
    expect([found('4'), found('4 current'), found('maxCurrent')]).toEqual([[4], [], [6]]);
    expect(found(' ')).toHaveLength(TMCM_1180.axisParameters.length);
  });

  test.each([
    ['SAP speed|', 'SAP 4, |  // maximum positioning speed'],
    ['SAP sp|', 'SAP 4, |  // maximum positioning speed'],
    ['GAP speed|', 'GAP 3, |  // actual speed'],
    ['Go: SAP home speed|', 'Go: SAP 194, |  // reference search speed'],
    ['SAP accel|, 0, 50 // gentle', 'SAP 5|, 0, 50 // maximum acceleration: gentle'],
    ['SAP current|, 0, 9 // standby current', 'SAP 6|, 0, 9 // maximum current'],
    ['GGP tick|', 'GGP 132, 0|  // tick timer'],
    ['SGP autostart|', 'SGP 77, 0, |  // auto start'],
    ['GGP ti|', 'GGP Times|'],
    ['MVP |', 'MVP ABS|'],
  ])('the first offer for %s leaves %s', (marked, expected) => {
    const { start, items } = suggested(marked);
    const [text, cursor] = unmarked(marked);
    const { line, offset } = accept(TMCM_1180, text, start, cursor, items[0]);
    expect([line, offset]).toEqual(unmarked(expected));
  });
});

test.each([
  ['MVP |', 'mode', /ABS: to a position. REL/],
  ['Go: mvp rel, |', 'motor', /Always 0/],
  ['MVP REL, 0, 12|', 'target', /distance in microsteps/],
  ['SAP Top, 0, |  // name', 'value', /Maximum positioning speed in internal units, 0 to 2047/],
  ['WAIT POS, 0, |', 'ticks', /timeout/],
  ['SAP oops, 0, |', 'value', /Set an axis parameter/],
])('the hint at %s', (marked, operand, meaning) => {
  const hint = operandHint(TMCM_1180, new Map([['Top', 4]]), ...unmarked(marked));
  expect([hint.operands[hint.present], hint.meaning]).toEqual([operand, expect.stringMatching(meaning)]);
});

test.each(['MVP|', 'STOP |', 'MST 0, |', 'MST 0 // a|', 'A = |'])('there is no hint at %s', (marked) => {
  expect(operandHint(TMCM_1180, new Map(), ...unmarked(marked))).toBeUndefined();
});

test('a new line is indented like the instructions of the file', () => {
  expect(indentAfter('Next:', ['SAP 4, 0, 1', 'Top:', '// why', '\tMST 0'])).toBe('\t');
  expect(indentAfter('Next: MST 0', ['A = 1', '  MST 0'])).toBe('  ');
  expect(indentAfter('Next:', ['Top:', 'MST 0'])).toBe('');
  expect(indentAfter('Next:', [])).toHaveLength(8);
  expect(indentAfter('   MST 0', [])).toHaveLength(3);
  expect(
    ['switches:', '  - name: a', '  - set:', '  - lost-steps'].map((line) => yamlIndentAfter(line).length),
  ).toEqual([2, 4, 6, 2]);
});

test('the smallest change keeps both ends', () => {
  expect(smallestChange('ROR 0, 100\nSTOP', 'ROR 0, 1500\nSTOP')).toEqual({ from: 8, to: 8, insert: '5' });
  expect(smallestChange('aaa', 'aa')).toEqual({ from: 2, to: 3, insert: '' });
});

describe('completion in YAML', () => {
  const schemaOf = (kind) => JSON.parse(readFileSync(new URL(`../../../schemas/${kind}.schema.json`, import.meta.url)));
  const schemas = { rig: schemaOf('rig'), test: schemaOf('test') };
  const items = (kind, marked) => completeYaml(schemas[kind], ...unmarked(marked)).items;

  test.each([
    ['rig', 'le|\nstart: 0mm', 'lead', 'start'],
    ['rig', 'switches:\n  left: 0mm\n\n  # far\n  |', 'right', 'left'],
    ['rig', 'switches:\n  left: 0mm\n|', 'hardStops', 'right'],
    ['rig', 'axes:\n  1:\n    load: { torque: 1Nm, |', 'inertia', 'torque'],
    ['rig', 'axes: { 0: { switches: { home: [1mm, 2mm] },\n  l|: 4mm } }', 'lead', 'left'],
    ['rig', 'module: TMCM-|', 'TMCM-6110', 'lead'],
    ['rig', 'inputs: { in0: | }', 'high', 'in1'],
    ['test', 'tests:\n- name: a [b, {c\n  steps:\n  - wait: 1s\n  - |', 'wait', 'name'],
    ['test', 'tests:\n  - steps:\n      - until: { out0: 1 }\n        wi|', 'within', 'until'],
    ['test', 'tests:\n  - steps:\n      - wait: 1s\n    |', 'cases', 'wait'],
    ['test', 'tests:\n  - steps:\n      - expect: { po| }', 'position', 'min'],
    ['test', 'always: { var.Trips: { |', 'min', 'position'],
    ['test', 'allow: [limit-stop, lost-|]', 'lost-steps', 'program'],
    ['test', 'allow:\n  - lo|', 'lost-steps', 'program'],
    ['test', 'rig:\n  |', 'lead', 'tests'],
  ])('in a %s, %j offers %s and not %s', (kind, marked, wanted, unwanted) => {
    const labels = items(kind, marked).map(({ label }) => label);
    expect([labels.includes(wanted), labels.includes(unwanted)]).toEqual([true, false]);
  });

  test('a key comes with its description', () => {
    expect(items('rig', '|').find(({ label }) => label === 'lead').help).toMatch(/travel for one turn/);
  });

  test.each(['# le|', 'lead: 5mm # a|', 'lead: |', 'module: "a |', 'constructor:\n  |'])(
    '%j offers nothing',
    (marked) => {
      expect(items('rig', marked)).toEqual([]);
    },
  );
});

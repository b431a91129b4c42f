// The assembler, the linter and the editor service follow the chosen module, and each of its axes.
import { describe, expect, test } from 'vitest';
import { TMCM_351 } from '../profile/tmcm-351.js';
import { TMCM_6110 } from '../profile/tmcm-6110.js';
import { assemble } from './assemble.js';
import { lint } from './lint/lint.js';
import { complete } from './service/completion.js';
import { hover } from './service/hover.js';

const include = (file) => (file === 'a.rig.yaml' ? { file, content: '# module: 1140\nmodule: TMCM-351' } : undefined);
const findings = (source, module) => lint(assemble(source.replaceAll('; ', '\n'), { module, include }), { module });
const told = (source, module) => findings(source, module).map(({ line, code }) => `${line} ${code}`);

describe('the module', () => {
  const RIG = '// tmcl: rig a.rig.yaml';

  test.each([
    ['', undefined, 'TMCM-1180'],
    [RIG, undefined, 'TMCM-351'],
    [`${RIG}; // tmcl: module 3110`, undefined, 'TMCM-3110'],
    [`${RIG}; // tmcl: module 3110`, 'tmcm-6110', 'TMCM-6110'],
  ])('after "%s" and the option %s is the %s', (comments, module, name) => {
    expect(findings(`${comments}; MST 9`, module).map(({ message }) => message)).toEqual([
      `the ${name} has no motor 9`,
    ]);
  });

  test.each([
    ['// tmcl: module 3110; // tmcl: module 6110', ['2 conflicting-comments']],
    ['// tmcl: module 3110; // tmcl: module TMCM-3110; MST 2', []],
    ['// tmcl: module 1160', ['1 unknown-module']],
    ['// tmcl: module none; MST 9', []],
    ['// tmcl: modul 3110; STOP', ['1 unknown-comment']],
    ['// tmcl: rig b.rig.yaml; STOP', ['1 missing-rig']],
    ['// TMCL: module for the lift; STOP', []],
  ])('in "%s" draws %j', (source, expected) => {
    expect(told(source)).toEqual(expected);
  });

  test.each([
    ['MST 5', '6110'],
    ['MST 2; SAP 205, 2, 3', '351'],
    ['MST 2; SAP 201, 2, 1', '3110'],
    ['GAP 216, 0', '1140'],
  ])('that "%s" suits is suggested: %s', (source, model) => {
    expect(findings(source)[0].help).toMatch(new RegExp(`--module (TMCM-)?${model}`));
  });
});

// biome-ignore format: a table
test.each([
  ['6110', 'MVP ABS, 0, 5000; MVP ABS, 1, 0', []],
  ['6110', 'MVP ABS, 1, 5000; MVP ABS, 0, 9; MVP ABS, 1, 0', ['3 move-replaced']],
  ['6110', 'MST 0; SAP 1, 0, 0; SAP 1, 1, 100', ['3 position-write']],
  ['6110', 'ROR 0, 5; ROR 4, 5; MST 0; STOP', ['4 motor-left-turning']],
  ['6110', 'SAP 213, 0, 1; SAP 213, 4, 1; ROR 4, 5; MST 0; STOP', []],
  ['6110', 'SAP 4, 2, 0; MVP ABS, 1, 50; WAIT POS, 1, 0; SAP 4, 2, 9', []],
  ['6110', 'SAP 4, 1, 0; MVP ABS, 1, 50; WAIT POS, 1, 0; SAP 4, 1, 9', ['1 zero-speed']],
  ['6110', 'RFS START, 0; MVP ABS, 1, 50; MVP ABS, 0, 50', ['3 motion-during-search']],
  ['6110', 'CALCV LOAD, 0, 3; L: MSTX; DJNZ 0, L', []],
  ['6110', 'GAP 209, 0; GIO 1, 1; EI 21; SIO 0, 0, 3', ['1 unknown-parameter', '2 unknown-port', '3 unknown-interrupt']],
  ['3110', 'MSTX', ['1 unknown-instruction']],
  ['3110', 'SAP 193, 0, 66; SAP 193, 1, 9', ['2 value-cut']],
  ['1110', 'SAP 6, 0, 100; SAP 6, 1, 100', ['2 unknown-parameter']],
  ['351', 'SAP 140, 0, 8; SAP 174, 0, 3', ['1 value-cut', '2 unknown-parameter']],
])('on the %s, "%s" draws %j', (module, source, expected) => {
  expect(told(source, module)).toEqual(expected);
});

test('the editor service offers and explains what the module has', () => {
  const labels = (profile, line) => complete(profile, undefined, line, line.length).items.map(({ label }) => label);
  expect([TMCM_6110, TMCM_351].map((profile) => labels(profile, '').includes('DJNZ'))).toEqual([true, false]);
  expect([TMCM_6110, TMCM_351].map((profile) => labels(profile, 'GAP ').includes('encoder position'))).toEqual([
    false,
    true,
  ]);
  const source = assemble('SAP 140, 1, 4\nSAP 6, 0, 255\nSAP 0, 0, 51200\nSAP 0, 1, 6400', { module: '6110' });
  const titles = [2, 3, 4].map((line) => hover(TMCM_6110, source, { file: 'program.tmc', line, column: 1 }).title);
  expect(titles).toEqual(['maximum current, 1.10 A', 'target position, 1 rev', 'target position, 2 rev']);
});

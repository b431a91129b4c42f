import { describe, expect, test } from 'vitest';
import { TMCM_1180 } from '../../profile/tmcm-1180.js';
import { assemble } from '../assemble.js';
import { complete } from './completion.js';
import { definitionAt } from './definition.js';
import { highlightLine } from './highlight.js';
import { columnToExplain, hover } from './hover.js';
import { includesFrom } from './includes.js';
import { variableNames } from './variables.js';

/** Assembles a source in which `|` marks the cursor. */
function edit(marked, others = {}) {
  const lines = marked.split('\n');
  const row = lines.findIndex((line) => line.includes('|'));
  const offset = lines[row].indexOf('|');
  const include = includesFrom(new Map(Object.entries(others)));
  const assembly = assemble(marked.replace('|', ''), { file: 'main.tmc', include });
  const position = { file: 'main.tmc', line: row + 1, column: offset + 1 };
  return { assembly, position, line: lines[row].replace('|', ''), offset };
}

test.each([
  [
    'Stop: MVP abs, 0, ABS(Stop) // go',
    'Stop label MVP mnemonic abs keyword 0 number ABS function Stop name // go comment',
  ],
  ['Mst = $1F * 2x', 'Mst constant $1F number 2x invalid'],
  ['#include my lib/a.inc // why', '#include directive my lib/a.inc path // why comment'],
  ['JA Stop ;', 'JA mnemonic Stop name ; invalid'],
])('highlights %s', (line, expected) => {
  const words = highlightLine(line).filter(({ kind }) => kind !== 'operator');
  expect(words.map(({ start, end, kind }) => `${line.slice(start, end)} ${kind}`).join(' ')).toBe(expected);
});

describe('completion', () => {
  const offered = (marked) => {
    const { assembly, line, offset } = edit(`Count = 4\nTop: GGP Count, 2\n${marked}`);
    return complete(TMCM_1180, assembly, line, offset);
  };
  const labels = (marked) => offered(marked).items.map(({ label }) => label);
  const inserted = (marked, label) => offered(marked).items.find((item) => item.label === label)?.insert;

  test('offers the mnemonics of this module where a statement starts', () => {
    expect(offered('Next:  mv|').start).toBe(7);
    expect(labels('Next:  mv|')).toContain('MVP');
    expect(labels('|')).not.toContain('MVPA');
  });

  test('offers the keywords of the instruction, labels for a jump, and constants for a value', () => {
    expect(labels('MVP |')).toEqual(['ABS', 'REL', 'COORD']);
    expect(labels('JC EQ, T|')).toEqual(['Top']);
    expect(offered('COMP 2 * |').items[0]).toMatchObject({ label: 'Count', detail: 'user variable 4' });
    expect(labels('Half = |')).toContain('SQRT');
  });

  test('finds a parameter by name and inserts its number, with its bank if none is there yet', () => {
    expect(inserted('SAP max|', 'maximum current')).toBe('6');
    expect(inserted('GGP ti|', 'tick timer')).toBe('132, 0');
    expect(inserted('GGP ti|, 0', 'tick timer')).toBe('132');
    expect(inserted('SIO |', 'OUT_1')).toBe('1, 2');
    expect(inserted('EI |', 'master switch')).toBe('255');
  });

  test('offers only the parameters that the instruction can use', () => {
    expect(['GAP |', 'SAP |'].map((line) => inserted(line, 'load value'))).toEqual(['206', undefined]);
    expect(['SAP |', 'STAP |'].map((line) => inserted(line, 'stop on stall'))).toEqual(['181', undefined]);
  });

  test.each(['MST 0 // no|', 'ROR 0, 10|', 'ROR 0, Count |', 'STOP |', 'MST 0, |'])(
    'offers nothing at %s',
    (marked) => {
      expect(offered(marked)).toBeUndefined();
    },
  );
});

describe('hover', () => {
  const shown = (marked) => {
    const { assembly, position } = edit(marked);
    return hover(TMCM_1180, assembly, position);
  };

  test.each([
    ['S|AP 4, 0, 1000', 'maximum positioning speed, 143 rpm'],
    ['SAP 154, 0, 1\nSAP 4, 0, 10|00', 'maximum positioning speed, 572 rpm'],
    ['S|AP 4, 0, 1678\nSAP 140, 0, 8', 'maximum positioning speed, 60 rpm'],
    ['CSUB Fast\nR|OR 0, 1000\nSAP 154, 0, 5\nSTOP\nFast: SAP 154, 0, 2\nRSUB', 'rotate right, 286 rpm'],
    ['SAP 154, 0, 2\nVECT 0, H\nL: JA L\nH: R|OL 0, 1000\nRETI', 'rotate left, 286 rpm'],
    ['oops 1\nS|AP 6, 0, 128', 'maximum current, 2.92 A'],
    ['S|AP 4, 0, 5000', 'maximum positioning speed, 5000 (out of range)'],
    ['M|VP ABS, 0, 6400', 'move to a position, 0.5 rev'],
    ['WAIT TI|CKS, 0, 150', 'wait 1.5 s'],
    ['W|AIT POS, 0, 0', 'wait until the target position is reached, with no timeout'],
    ['Count = 4\nA|GP Count, 2', 'user variable 4 (Count)'],
    ['G|IO 0, 1', 'IN_0 as 0 to 1023'],
    ['E|I 39', 'interrupt 39: input 0'],
    ['R|OR 0', 'ROR motor, speed'],
    ['MST 0\nTop: JA T|OP', 'Top: address 1'],
    ['COMP SQ|RT(4)', 'SQRT(value)'],
  ])('%j', (marked, title) => {
    expect(shown(marked).title).toBe(title);
  });

  test('says which settings it assumed', () => {
    expect(shown('SAP 154, 0, 1\nR|OR 0, 1').details[0]).toBe('With pulse divisor 1, 64 microsteps (assumed)');
  });

  test('gives a constant its value, its meaning here and its comment', () => {
    expect(shown('Feed = 500*2 // for steel\nROR 0, Fe|ed')).toEqual({
      start: 7,
      end: 11,
      title: 'Feed = 1000',
      details: ['Here: rotate right, 143 rpm', 'for steel', 'Defined at main.tmc:1'],
    });
  });

  test('gives millimetres where the axis has a lead', () => {
    const { assembly, position } = edit('M|VP ABS, 0, 6400');
    const { title, details } = hover(TMCM_1180, assembly, position, () => 5);
    expect([title, details[0]]).toEqual(['move to a position, 2.5 mm', 'With 64 microsteps (assumed), a lead of 5 mm']);
  });

  test.each([
    ['Co|unt = 4\nAGP Count, 2', 'var4'],
    ['Count = 4\nAGP Co|unt, 2', 'var4'],
    ['G|GP 7, 2', 'var7'],
    ['Where = 1\nGAP Wh|ere, 0', 'actualPosition'],
    ['Count = 4\nAGP Count, 2\nSGP 1, 2, Co|unt', undefined],
  ])('at %j the present value is that of %s', (marked, name) => {
    expect(shown(marked).parameter?.name).toBe(name);
  });

  test.each([
    ['  MST 0|', 3],
    ['|  MST 0', 3],
    ['  MST 0 // st|op', 3],
    ['  M|ST 0', 4],
    ['Top:  |', 1],
    ['// no|thing', undefined],
  ])('a key at %j explains column %s', (marked, column) => {
    const { assembly, position } = edit(marked);
    expect(columnToExplain(TMCM_1180, assembly, position)).toBe(column);
  });

  test('has nothing to say about a comment', () => {
    expect(shown('MST 0 // st|op')).toBeUndefined();
  });
});

test.each([
  ['#include lib.inc\nCSUB ho|me', { file: 'lib.inc', line: 2, column: 3, length: 4 }],
  ['#include lib.inc\noops\nCSUB Home|', { file: 'lib.inc', line: 2 }],
  ['#include LI|B.inc', { file: 'lib.inc', line: 1 }],
  ['Stop: RFS ST|OP, 0', undefined],
  ['#include TMCLParam.tmc\nMST Mot|or0', undefined],
])('the definition at %j', (marked, expected) => {
  const { assembly, position } = edit(marked, { 'lib.inc': '\n  Home: RSUB' });
  expect(definitionAt(assembly, position)).toEqual(expected && expect.objectContaining(expected));
});

test('only a constant that picks from bank 2 names a user variable', () => {
  const source = 'Timer = 0\nLast = 9\nCount = 4\nAlias = 4\nLeft = 7\nBase = 20\nSpeed = 5';
  const uses = 'SGP Timer, 3, 1\nAGP LAST, 2\nSGP Count, 2, Speed\nGGP Alias, 2\nDJNZ Left, 0\nGGP Base+1, 2';
  expect([...variableNames(assemble(`${source}\n${uses}`))]).toEqual([
    [4, 'Count'],
    [7, 'Left'],
    [9, 'Last'],
  ]);
});

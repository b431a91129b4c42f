// References, rename, the outline, inlay hints and quick fixes.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TMCM_1180 } from '../../profile/tmcm-1180.js';
import { TMCM_6110 } from '../../profile/tmcm-6110.js';
import { assemble } from '../assemble.js';
import { fileSymbols } from './file-symbols.js';
import { includesFrom } from './includes.js';
import { inlayHints } from './inlay-hints.js';
import { quickFixes } from './quick-fixes.js';
import { referencesAt } from './references.js';
import { checkNewName, requireRenamable, withNewName } from './rename.js';

const programsOf = (files) =>
  Object.keys(files)
    .filter((file) => file.endsWith('.tmc'))
    .map((file) => assemble(files[file], { file, include: includesFrom(new Map(Object.entries(files))) }));

/** At the first place where the word is written in the first file. */
function referencesTo(word, files) {
  const [assembly, ...assemblies] = programsOf(files);
  const [[file, text]] = Object.entries(files);
  const lines = text.split('\n');
  const row = lines.findIndex((line) => line.includes(word));
  return referencesAt(assembly, { file, line: row + 1, column: lines[row].indexOf(word) + 1 }, { assemblies });
}

const placesOf = (word, files) =>
  referencesTo(word, files).places.map(
    ({ file, line, column, defines }) => `${file}:${line}:${column}${defines ? '=' : ''}`,
  );

describe('references', () => {
  test('are in any letter case and on broken lines, but not in comments, paths or longer names', () => {
    const files = { 'a.tmc': 'Feed = 1 // Feed\n#include feed\nROR 0, FEED*feed\nFeeder: ROR 0 Feed\nFeed', feed: '' };
    expect(placesOf('Feed', files)).toEqual(['a.tmc:1:1=', 'a.tmc:3:8', 'a.tmc:3:13', 'a.tmc:4:15']);
  });

  test('are no mnemonics, keywords or functions of the same spelling', () => {
    expect(placesOf('Stop', { 'a.tmc': 'Stop: STOP\nRFS STOP, 0\nJA stop' })).toEqual(['a.tmc:1:1=', 'a.tmc:3:4']);
    const source = 'Abs = 1\nMVP ABS, 0, ABS(Abs)\nMVP Abs + 0, 0, 1';
    expect(placesOf('Abs', { 'a.tmc': source })).toEqual(['a.tmc:1:1=', 'a.tmc:2:17', 'a.tmc:3:5']);
  });

  test('reach every program that shares the name through a file, and no other', () => {
    const files = {
      'a.tmc': 'Top = 1\n#include one.inc\n#include one.inc',
      'far.tmc': '#include two.inc\nTop = 3',
      'b.tmc': '#include one.inc\n#include two.inc\nTop = 2',
      'own.tmc': '#include plain.inc\nTop = 4',
      'one.inc': '#include plain.inc\nROR 0, Top',
      'two.inc': 'ROL 0, Top',
      'plain.inc': 'MST 0',
    };
    expect(placesOf('Top', files)).toEqual(['a.tmc:1:1=', 'one.inc:2:8', 'two.inc:1:8', 'b.tmc:3:1=', 'far.tmc:2:1=']);
  });
});

describe('rename', () => {
  const SOURCE = 'Mode = 0\nAbs = 5\nGo: MVP Mode, 0, Abs + Motor1\nJC ZE, Go\n#include TMCLParam.tmc';
  const rename = (word, newName) => checkNewName(requireRenamable(referencesTo(word, { 'a.tmc': SOURCE })), newName);

  test.each([
    ['MVP', 'Other', /Only a label or a constant/],
    ['Motor1', 'Other', /built-in file TMCLParam.tmc/],
    ['Mode', '2nd', /not a name/],
    ['Mode', 'a b', /not a name/],
    ['Mode', '', /not a name/],
    ['Mode', 'GO', /Go is already a label, at a.tmc:3/],
    ['Mode', 'motor0', /Motor0 is already a constant/],
    ['Mode', 'Rel', /a.tmc:3, Rel would be read as a keyword/],
  ])('%s to %j is refused', (word, newName, message) => {
    expect(() => rename(word, newName)).toThrow(message);
  });

  test('a name that is used but not defined is refused, since its error would vanish', () => {
    const found = referencesTo('Feed', { 'a.tmc': 'Feed = 1\nMVP ABS, 0, Pitch' });
    expect(() => checkNewName(found, 'pitch')).toThrow('already used at a.tmc:2');
  });

  test('a name that is accepted leaves the instructions as they were', () => {
    const names = fc.constantFrom('Größe', 'MODE', 'go', 'Rel', 'ZE', 'STOP', 'SQRT', 'Coord', 'RAW', 'x');
    let accepted = 0;
    fc.assert(
      fc.property(fc.constantFrom('Mode', 'Abs', 'Go'), names, (word, newName) => {
        try {
          rename(word, newName);
        } catch {
          return;
        }
        accepted++;
        const renamed = withNewName(SOURCE, referencesTo(word, { 'a.tmc': SOURCE }).places, newName);
        expect(renamed).toContain(newName);
        expect(assemble(renamed).instructions).toEqual(assemble(SOURCE).instructions);
      }),
    );
    expect(accepted).toBeGreaterThan(10);
  });
});

test('the outline has the names of one file, and a label reaches to its last instruction', () => {
  const source = 'Count = 3\nHalf = 1 / 2\nA:\nGGP Count, 2\n\n// next\nB: C: MST 0\nSTOP\nBad = (\n#include b.inc';
  const [assembly] = programsOf({ 'a.tmc': source, 'b.inc': 'Other: STOP' });
  expect(fileSymbols(assembly, 'a.tmc').map((s) => `${s.kind} ${s.name} ${s.detail} ${s.line}-${s.lastLine}`)).toEqual([
    'variable Count user variable 3 1-1',
    'constant Half = 0.5 2-2',
    'label A address 0 3-4',
    'label B address 1 7-8',
    'label C address 1 7-8',
    'constant Bad = ? 9-9',
  ]);
});

test.each([
  ['SAP 4, 0, 100', ['4: maximum positioning speed']],
  ['GGP $84, 0', ['$84: tick timer']],
  ['SIO 1, 2, 0\nSIO 255, 2, 0', ['255: both outputs as bits']],
  ['GIO 1, 0\nGIO 1, 1', ['1: IN_1 as 0 to 1023']],
  ['EI 255', ['255: master switch']],
  ['Count = 7\nGGP Count, 2\nAGP 7, 2\nAGP 8, 2', ['7: Count']],
  ['Speed = 4\nSAP Speed, 0, 100', []],
  ['SAP 4, 0, 100 // Maximum positioning speed: slow', []],
  ['SAP 99, 0, 1\nMVP 0, 0, 4\nSAP 4, 0,', []],
  ['RAW 5, 6, 0, 1', ['6: maximum current']],
])('inlay hints of %j', (source, expected) => {
  const lines = source.split('\n');
  const hints = inlayHints(TMCM_1180, assemble(source), 'program.tmc');
  expect(hints.map(({ line, start, end, label }) => `${lines[line - 1].slice(start, end)}: ${label}`)).toEqual(
    expected,
  );
});

test("an inlay hint is for the program's module", () => {
  const labels = (profile) => inlayHints(profile, assemble('GIO 4, 1'), 'program.tmc').map(({ label }) => label);
  expect([labels(TMCM_1180), labels(TMCM_6110)]).toEqual([[], ['IN_4 as 0 to 4095']]);
});

describe('quick fixes', () => {
  const fixesOf = (source) => quickFixes(TMCM_1180, assemble(source), () => 5);

  test.each([
    ['MVP REL, 0, 5mm', 'MVP REL, 0, 12800  // 5mm'],
    ['\tMVP ABS 0, 100 // go', '\tMVP ABS, 0, 100 // go'],
    ['SAP 4, 0 100', 'SAP 4, 0, 100'],
    ['A: ROR, 0, 5', 'A: ROR 0, 5'],
    ['MST 0;', 'MST 0'],
    ['MST 0 ; at rest', 'MST 0 // at rest'],
    ['; the feed axis', '// the feed axis'],
    ['WAIT REFW, 0, 0', 'WAIT REFSW, 0, 0'],
    ['MVP ABS, 0, 1.280.000', 'MVP ABS, 0, 1280000'],
    ['#define Feed -50 // slow', 'Feed = -50 // slow'],
    ['A: jmp A', 'A: JA A'],
    ['ROR0, 5', 'ROR 0, 5'],
    ['Loop // again\nJC NZ, loop', 'Loop: // again\nJC NZ, loop'],
    ['// go\nSAP APMaxCurrent, 0, 9', '#include TMCLParam.tmc\n// go\nSAP APMaxCurrent, 0, 9'],
  ])('%j', (source, expected) => {
    const [{ edit }, ...others] = fixesOf(source);
    expect([
      source
        .split('\n')
        .with(edit.line - 1, edit.text)
        .join('\n'),
      others,
    ]).toEqual([expected, []]);
    expect(assemble(expected).diagnostics).toEqual([]);
  });

  test.each([
    'Feed = 1\nROR 0, Fed',
    'MPV ABS, 0, 1',
    'MVP ABS, 1 000',
    'MVP ABS, 0, 51 200',
    'MVP ABS, 0, 51.200',
    'MST 0; STOP',
    'A: MST 0 ; JMP A',
    '#define Sum 1 + 2',
    'MVP REL, 0, 5mm\nWAIT POS, 0, 0\nSAP 140, 0, 4',
    'SAP 140, 0, Fine\nMVP REL, 0, 5mm',
    '#include setup.inc\nMVP REL, 0, 5mm',
    '// tmcl: module TMCM-311\nMVP REL, 0, 1rev',
    'P = 5mm\nQ = 2 * P\nMVP REL, 0, P\nSAP 140, 0, 4\nMVP REL, 0, Q + 1',
    'DELAY 100',
    'Loop',
    'JMP Nowhere',
    '#define Twice(x) 2 * x',
    'Motor0 = 0\nSAP APMaxCurrent, 0, 9',
  ])('%j has none, since what is meant is not certain', (source) => {
    expect(assemble(source).diagnostics).not.toEqual([]);
    expect(fixesOf(source)).toEqual([]);
  });
});

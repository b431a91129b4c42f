import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { assemble } from '../language/assemble.js';
import { lint } from '../language/lint/lint.js';
import { PROFILES, profileNamed } from '../profile/modules.js';
import { parseRig } from '../rig/rig-file.js';
import { entryNameAt } from './entry-names.js';
import { Manual } from './manual.js';
import { OTHER_CODES } from './other-codes.js';

const manual = new Manual(profileNamed('1180'));
const ofSixAxes = new Manual(profileNamed('6110'));
const textOf = (entry) => JSON.stringify(entry.blocks);
const rowsOf = (entry) => entry.blocks.flatMap(({ rows = [] }) => rows);

function sourcesIn(folder) {
  const root = new URL(`../${folder}`, import.meta.url);
  return readdirSync(root, { recursive: true })
    .filter((path) => /(?<!\.test)\.tsx?$/.test(path) && !path.startsWith('help'))
    .map((path) => readFileSync(new URL(path, root), 'utf8'))
    .join('\n');
}

describe.each(PROFILES)('the manual of the $name', (profile) => {
  const own = new Manual(profile);

  test('finds each entry by its name, and each related one', () => {
    expect(own.entries.filter((entry) => own.lookUp(entry.name.toUpperCase()) !== entry)).toEqual([]);
    expect(own.entries.flatMap((entry) => entry.see.filter((name) => !own.linksTo(name, entry)))).toEqual([]);
  });

  test('has no gap in a text, and no code that is left open', () => {
    const texts = own.entries.flatMap(({ summary, blocks }) => [
      summary,
      ...blocks.flatMap(({ text, items, rows }) => text ?? items ?? rows.flat()),
    ]);
    expect(texts.filter((text) => /^\.?$|undefined|\.\.$/.test(text) || text.split('`').length % 2 === 0)).toEqual([]);
  });

  test('has programs in its topics that give no finding', () => {
    const programs = own.entries.filter(({ kind }) => kind === 'topic').flatMap(({ blocks }) => blocks);
    const sources = programs.filter(({ language }) => language === 'tmcl').map(({ text }) => text);
    expect(sources).toHaveLength(4);
    expect(
      sources.flatMap((source) => lint(assemble(source, { module: profile.name }), { module: profile.name })),
    ).toEqual([]);
  });
});

test('the rig file in the topic is valid', () => {
  expect(parseRig(manual.lookUp('rig').blocks.find(({ language }) => language === 'yaml').text).leadMm).toBe(5);
});

test('every code that the source can report has an entry, and no other code has one', () => {
  const source = sourcesIn('');
  const reported =
    /(?:new Mistake\(\s*(?:\{[^}]*\}|[^,]+),\s*|\bcode: |log\.add\(|const code = .*\? (?:'[\w-]+' : )??)'([a-z-]+)'/g;
  // "custom" is the code of a zod issue.
  const codes = Array.from(source.matchAll(reported), ([, code]) => code).filter((code) => code !== 'custom');
  expect(codes).toEqual(expect.arrayContaining(['unknown-name', 'unknown-comment', 'limit', 'until', 'line-overrun']));
  expect(codes.filter((code) => manual.lookUp(code)?.kind !== 'diagnostic')).toEqual([]);
  const listed = Object.values(OTHER_CODES).flatMap(Object.keys);
  expect(listed.filter((code) => !source.includes(`'${code}'`))).toEqual([]);
});

test('the list of guides has every guide', () => {
  const listed = rowsOf(manual.lookUp('guides')).map(([file]) => file.replaceAll('`', ''));
  expect(listed.sort()).toEqual(readdirSync(new URL('../../docs/guides', import.meta.url)).sort());
});

test('the list of keys has every key that the page binds itself', () => {
  const bound = Array.from(
    sourcesIn('workbench/page/').matchAll(/'((?:\w+\+)?F\d+|(?:Ctrl\+|Mod-)[\w.]+)'/g),
    ([, key]) => key.replace('Mod-', 'Ctrl+').replace('Shift-', 'Shift+').toUpperCase(),
  );
  const listed = rowsOf(manual.lookUp('keys')).flatMap(([keys]) => keys.toUpperCase().split(', '));
  expect(bound).toEqual(expect.arrayContaining(['F9', 'SHIFT+F7', 'CTRL+B']));
  expect(bound.filter((key) => !listed.includes(key))).toEqual([]);
});

test.each([
  ['mvp', 'MVP'],
  ['MVP ABS, 0, 5', 'MVP'],
  ['ROR 0, 500', 'ROR'],
  ['MAXCURRENT', 'maxCurrent'],
  ['axis1.maxCurrent', 'maxCurrent'],
  ['SAP 6', 'maxCurrent'],
  ['gap 1,0', 'actualPosition'],
  ['SAP 99', 'SAP'],
  ['SGP 77, 0', 'autostart'],
  ['SGP 39, 3, 1', 'input0Edge'],
  ['GGP 5, 2', 'variables'],
  ['[value-cut]', 'value-cut'],
  ['stop on stall', undefined],
  ['constructor', undefined],
  ['', undefined],
])('"%s" is the entry %s', (words, name) => {
  expect(manual.lookUp(words)?.name).toBe(name);
});

test.each([
  ['homing', 'RFS'],
  ['how do I move', 'MVP'],
  ['delay', 'WAIT'],
  ['if', 'JC'],
  ['ETO', 'JC'],
  ['motor current', 'maxCurrent'],
  ['speed', 'maxPositioningSpeed'],
  ['stop on stall', 'stopOnStall'],
  ['normally closed', 'switchPolarity'],
  ['interupt', 'interrupts'],
  ['lost steps', 'lost-steps'],
  ['shortcuts', 'keys'],
  ['IN_4', 'inputs-and-outputs'],
  ['motor does not move', 'motor-problems'],
  ['motor too hot', 'motor-problems'],
  ['change direction', 'motor-problems'],
  ['emergency stop', 'motor-problems'],
  ['wiring', 'guides'],
  ['debounce', 'guides'],
  ['start without computer', 'program'],
  ['how many steps is 1 mm', 'internal-units'],
  ['RAW', 'direct-commands'],
  ['174', 'stallGuardThreshold'],
])('a search for "%s" has %s among its first three', (words, name) => {
  expect(
    ofSixAxes
      .search(words)
      .slice(0, 3)
      .map((entry) => entry.name),
  ).toContain(name);
});

test('a frame has the bytes of its instruction', () => {
  // WAIT is 27, which is 1B. The sum is 1 + 27 + 50 = 78, which is 4E.
  expect(textOf(manual.lookUp('WAIT'))).toContain(
    '`WAIT TICKS, 0, 50` as these nine bytes, in hex: `01 1B 00 00 00 00 00 32 4E`',
  );
});

test('an entry says which modules lack its subject, and gives the figures of each', () => {
  expect(textOf(manual.lookUp('SAC'))).toContain('Only the TMCM-351 has it.');
  expect(manual.lookUp('switchPolarity').blocks[0].text).toBe('The TMCM-1180 does not have this parameter.');
  expect(
    rowsOf(ofSixAxes.lookUp('maxCurrent'))
      .slice(0, 2)
      .map((row) => row.slice(0, 2)),
  ).toEqual([
    ['TMCM-6110', '0 to 255 (up to 1.10 A)'],
    ['TMCM-1180', '0 to 255 (up to 5.50 A)'],
  ]);
  const modes = Object.fromEntries(rowsOf(ofSixAxes.lookUp('SAP 193')));
  expect(modes[66]).toBe(
    'The motor goes left to the left limit switch, then right to the right limit switch. Zero is the switching point of that switch.',
  );
});

test.each([
  ['Go:  S|AP 6, 0, 100', 'SAP'],
  ['Go:  SAP| 6, 0, 100', 'SAP'],
  ['G|o:  SAP 6, 0, 100', 'SAP'],
  ['Go:  SAP |6, 0, 100', 'maxCurrent'],
  ['SAP 6, 0, 100 // current|', 'maxCurrent'],
  ['MVP ABS, |', 'MVP'],
  ['RAW| 136, 0, 0, 0', 'direct-commands'],
  ['// tmcl: rig |a.rig.yaml', 'rig'],
  ['// a |comment', undefined],
])('at the cursor in "%s", F1 shows %s', (line, name) => {
  const assembly = assemble(line.replace('|', ''), { file: 'a.tmc' });
  expect(entryNameAt(manual.profile, assembly, { file: 'a.tmc', line: 1, column: line.indexOf('|') + 1 })).toBe(name);
});

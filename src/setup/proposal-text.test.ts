import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assemble } from '../language/assemble.js';
import { parseCommand } from '../language/parse-command.js';
import { AxisParam } from '../profile/axis-parameters.js';
import { profileNamed } from '../profile/modules.js';
import { Twin } from '../twin/twin.js';
import { chooseSettings } from './choose-settings.js';
import { formatProposal, withProposal } from './proposal-text.js';

const MODULE = profileNamed('3110');
const proposalOf = (values, more) => ({
  settings: Object.entries(values).map(([name, value]) => ({ name, value, remark: 'new' })),
  cautions: [],
  ...more,
});
const SPEED = proposalOf({ maxPositioningSpeed: 700 });
const STEPS_PER_MM = { constants: [{ name: 'StepsPerMm', expression: '200 * 32 / 5', value: 1280, remark: 'new' }] };

/** Programs are written with `|` between their lines. The result has single spaces, and none of the new comments. */
function applied(proposal, program, axis = 0, profile = MODULE) {
  const text = withProposal(profile, axis, proposal, program.replaceAll('|', '\n'));
  expect(withProposal(profile, axis, proposal, text)).toBe(text);
  const lines = text.split('\n').map((line) =>
    line
      .replace(/\/\/ ([\w ]+: )?new/, '')
      .trim()
      .replace(/ +/g, ' '),
  );
  return lines.filter((line) => line !== '').join('|');
}

// biome-ignore format: a table
test.each([
  ['an empty file', '', 'SAP 4, 0, 700'],
  ['only a header', '// Lift', '// Lift|SAP 4, 0, 700'],
  ['below a header', '// Lift|ROR 0, 5', '// Lift|SAP 4, 0, 700|ROR 0, 5'],
  ['above the comment of an instruction', '// Lift||// lint-ignore|ROR 0, 5', '// Lift|SAP 4, 0, 700|// lint-ignore|ROR 0, 5'],
  ['by number', 'SAP 4, 0, 9 // 2 rpm|ROR 0, 5', 'SAP 4, 0, 700|ROR 0, 5'],
  ['by name', 'V = 4|Go: sap v, 0, 3 * 3 // mind the belt', 'V = 4|Go: sap v, 0, 700 // mind the belt'],
  ['by a built-in name', '#include TMCLParam.tmc|SAP APMaxPositioningSpeed, Motor0, 9', '#include TMCLParam.tmc|SAP APMaxPositioningSpeed, Motor0, 700'],
  ['after a name from another file', '#include my.inc|SAP V, 0, 9|ROR 0, 5', '#include my.inc|SAP V, 0, 9|SAP 4, 0, 700|ROR 0, 5'],
  ['in a constant of its own', 'Fast = 9|SAP 4, 0, Fast', 'Fast = 700|SAP 4, 0, Fast'],
  ['not in a shared constant', 'Fast = 9|SAP 4, 0, Fast|ROR 0, Fast', 'Fast = 9|SAP 4, 0, 700|ROR 0, Fast'],
  ['not for another axis', 'SAP 4, 1, 9|ROR 0, 5', 'SAP 4, 1, 9|SAP 4, 0, 700|ROR 0, 5'],
  ['not after the first move', 'MVP ABS, 0, 5|SAP 4, 0, 9', 'SAP 4, 0, 700|MVP ABS, 0, 5|SAP 4, 0, 9'],
  ['after the move of another axis', 'MVP ABS, 1, 5|MST 0|SAP 4, 0, 9', 'MVP ABS, 1, 5|MST 0|SAP 4, 0, 700'],
  ['before a loop', 'Loop:|// go|SAP 5, 0, 9|ROR 0, 5|JA Loop', 'SAP 4, 0, 700|Loop:|// go|SAP 5, 0, 9|ROR 0, 5|JA Loop'],
  ['after a label that is no loop', 'Start: ROR 0, 5', 'Start:|SAP 4, 0, 700|ROR 0, 5'],
  ['after a leading jump', 'JA Start|Sub: SAP 4, 0, 9|RSUB|Start: ROR 0, 5', 'JA Start|Sub: SAP 4, 0, 9|RSUB|Start:|SAP 4, 0, 700|ROR 0, 5'],
  ['before a jump into a loop', 'JA Main|Sub: RSUB|Main: ROR 0, 5|JA Main', 'SAP 4, 0, 700|JA Main|Sub: RSUB|Main: ROR 0, 5|JA Main'],
  ['not before a jump table', 'JA A|JA B|A: ROR 0, 5|B: JA A', 'JA A|JA B|A:|SAP 4, 0, 700|ROR 0, 5|B: JA A'],
  ['in a subroutine of settings', 'CSUB Init|ROR 0, 5|STOP|Init: SAP 4, 0, 9|RSUB', 'CSUB Init|ROR 0, 5|STOP|Init: SAP 4, 0, 700|RSUB'],
  ['not in one that moves', 'CSUB Creep|STOP|Creep: SAP 4, 0, 9|ROR 0, 5|RSUB', 'SAP 4, 0, 700|CSUB Creep|STOP|Creep: SAP 4, 0, 9|ROR 0, 5|RSUB'],
  ['beside a mistake', 'SAP 4, 0, Oops|MOVE 5', 'SAP 4, 0, 700|MOVE 5'],
])('a setting goes in: %s', (_, before, after) => {
  expect(applied(SPEED, before)).toBe(after);
});

test.each([
  ['', 'StepsPerMm = 200 * 32 / 5'],
  ['// Lift|A = 1|STOP|B = 2', '// Lift|A = 1|StepsPerMm = 200 * 32 / 5|STOP|B = 2'],
  ['// Lift|Loop:|JA Loop', '// Lift|StepsPerMm = 200 * 32 / 5|Loop:|JA Loop'],
  ['stepspermm = 9 // for 64', 'stepspermm = 200 * 32 / 5'],
])('a constant goes into "%s"', (before, after) => {
  expect(applied(proposalOf({}, STEPS_PER_MM), before)).toBe(after);
});

test('an empty file becomes the formatted proposal, and other line ends become \\n', () => {
  const proposal = { ...SPEED, ...STEPS_PER_MM };
  const text = formatProposal(MODULE, 2, proposal);
  expect(text).toBe(`StepsPerMm = 200 * 32 / 5               // new

        SAP 4, 2, 700                   // maximum positioning speed: new
`);
  expect(withProposal(MODULE, 2, proposal, '')).toBe(text);
  expect(withProposal(MODULE, 2, proposal, text.replaceAll('\n', '\r\n'))).toBe(text);
});

test('speeds and distances that the proposal does not name keep their true size', () => {
  const proposal = proposalOf({ pulseDivisor: 2, microstepResolution: 7 });
  proposal.settings.push({ name: 'referenceSearchSpeed', value: 1, remark: '', isFallback: true });
  expect(applied(proposal, 'StepsPerMm = 200 * 256 / 5|SAP 194, 0, 800 // slow|SAP 181, 0, 400|SAP 182, 0, 0')).toBe(
    'StepsPerMm = 200 * 128 / 5|SAP 194, 0, 200 // slow|SAP 181, 0, 100|SAP 182, 0, 0|SAP 154, 0, 2|SAP 140, 0, 7',
  );
  expect(applied(proposalOf({ microstepResolution: 7 }), 'StepsPerMm = 10240')).toMatch(
    /^StepsPerMm = \(10240\) \/ 2\|/,
  );
});

test('a reversed encoder stays reversed', () => {
  const proposal = proposalOf({ encoderPrescaler: 1024 });
  expect(applied(proposal, 'SAP 210, 0, 512 + 1', 0, profileNamed('351'))).toBe('SAP 210, 0, 1025');
  expect(applied(proposal, 'SAP 210, 0, -512')).toBe('SAP 210, 0, -1024');
});

test('a change that would break the program is refused', () => {
  expect(() => applied(SPEED, 'ROR 0, 5|MST 0|JA 1')).toThrow('line 3 jumps to address 1');
  expect(() => applied(proposalOf({}, STEPS_PER_MM), 'StepsPerMm: STOP')).toThrow('already uses the name StepsPerMm');
});

test('whatever the opening looks like, the first move has the proposed values', () => {
  const lines = [
    'SAP 4, 0, 9',
    'SAP 154, 0, 5',
    'SAP 140, 1, 3',
    'SAP 6, 0, 8 // low',
    '// note',
    '',
    'MST 0',
    'SIO 0, 2, 1',
    'CSUB Init',
  ];
  const some = fc.array(fc.constantFrom(...lines), { maxLength: 4 }).map((chosen) => chosen.join('\n'));
  const proposal = chooseSettings(MODULE, 0, { current: '1A', lead: '5mm', speed: '20mm/s' });
  const init = 'Init: SAP 5, 0, 9\nRSUB';
  fc.assert(
    fc.property(some, some, fc.boolean(), fc.constantFrom('JA Main', 'STOP'), (first, second, jumps, end) => {
      const main = `Main: ${second}\nMVP REL, 0, 100000\nWAIT POS, 0, 0\n${end}`;
      const program = jumps ? `${first}\nJA Main\n${init}\n${main}` : `${first}\n${main}\n${init}`;
      const text = withProposal(MODULE, 0, proposal, program);
      expect(withProposal(MODULE, 0, proposal, text)).toBe(text);
      const twin = new Twin({ rig: { module: MODULE.name } });
      twin.load(assemble(text, { module: MODULE.name }));
      twin.start();
      twin.advance(50_000);
      for (const { name, value } of proposal.settings)
        expect([name, twin.execute(parseCommand(`GAP ${AxisParam[name]}, 0`)).value]).toEqual([name, value]);
    }),
  );
});

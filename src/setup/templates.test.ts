import { expect, test } from 'vitest';
import { folderWith } from '../../test/support/cli.js';
import { lint } from '../language/lint/lint.js';
import { readProgram } from '../node/program-file.js';
import { runTestFile } from '../node/test-file.js';
import { PROFILES, profileNamed } from '../profile/modules.js';
import { TestBench } from '../testing/test-bench.js';
import { chooseSettings } from './choose-settings.js';
import { withProposal } from './proposal-text.js';
import { newRigText, newTestText, TEMPLATES, templateFiles } from './templates.js';

const MODULES = PROFILES.map(({ name }) => name);

const codesOf = (diagnostics) => diagnostics.map(({ code }) => code);

/** The first firmware of the TMCM-1110 may lack the two parameters that switch the limit switches on. */
const notesFor = ({ rigFile, labels }) =>
  rigFile.text.includes('TMCM-1110') && labels.has('Fault') ? ['later-parameter', 'later-parameter'] : [];

/** Lints the program and runs the tests. */
function checked(files, stem) {
  const folder = folderWith(files);
  const program = readProgram(`${folder}/${stem}.tmc`);
  expect(codesOf(lint(program))).toEqual(notesFor(program));
  const { ok, tests } = runTestFile(`${folder}/${stem}.test.yaml`);
  expect([tests.flatMap(({ failure }) => failure?.text ?? []), ok]).toEqual([[], true]);
  return program;
}

test.each(TEMPLATES.flatMap(({ name }) => MODULES.map((module) => [name, module])))(
  '%s on a %s is clean and gentle, and passes its tests',
  (name, module) => {
    const always = { rpm: { min: -121, max: 121 }, current: { max: profileNamed(module).fullScaleAmperes / 3 } };
    const program = checked(templateFiles(name, module, 'a'), 'a');
    const bench = new TestBench(program);
    expect(bench.twin.profile.name).toBe(module);
    bench.wait('1ms').wait('30s', { always });
    expect(codesOf(bench.twin.diagnostics)).toEqual(notesFor(program));
  },
);

test.each(MODULES)('on a %s, pulse can be changed to ten moves of 5 mm with other settings', (module) => {
  const files = templateFiles('pulse', module, 'a');
  const wishes = { current: '1A', lead: '5mm', speed: '40mm/s', acceleration: '200mm/s2', microsteps: 16 };
  const changed = files['a.tmc'].replace('= 3 ', '= 10').replace('10 * StepsPerMm', '5 * StepsPerMm');
  files['a.tmc'] = withProposal(profileNamed(module), 0, chooseSettings(profileNamed(module), 0, wishes), changed);
  const bench = new TestBench(checked(files, 'a'));
  bench
    .wait('1s')
    .expect({ rpm: { about: -60, tolerance: 1 } })
    .until({ out0: 1 });
  for (let pulse = 0; pulse < 9; pulse++)
    bench.set({ in0: 'high' }).wait('10ms').set({ in0: 'low' }).until({ out0: 1 });
  bench.expect({ shaft: { about: '450mm', tolerance: '0.1mm' } });
});

test.each(['my slide #2', 'parts/lift'])('the files of the stem "%s" find each other', (stem) => {
  checked(templateFiles('home', undefined, stem), stem);
});

test('a new rig and a new test fit the templates', () => {
  for (const { name } of TEMPLATES) {
    checked(
      { ...templateFiles(name, '1140', 'a'), 'a.rig.yaml': newRigText('1140'), 'a.test.yaml': newTestText('a.tmc') },
      'a',
    );
  }
});

test('a new test fails on lost steps', () => {
  const program = '// tmcl: rig a.rig.yaml\nSAP 12, 0, 1\nSAP 13, 0, 1\nROL 0, 500\nWAIT TICKS, 0, 2000';
  const folder = folderWith({ 'a.tmc': program, 'a.rig.yaml': newRigText(), 'a.test.yaml': newTestText('a.tmc') });
  expect(runTestFile(`${folder}/a.test.yaml`).tests[0].failure.code).toBe('lost-steps');
});

test('after a change of the lead, the comments on the search speeds are true', () => {
  const profile = profileNamed('3110');
  const proposal = chooseSettings(profile, 0, { lead: '4mm', speed: '20mm/s' });
  // The template searches at one turn a second.
  expect(withProposal(profile, 0, proposal, templateFiles('pulse', '3110', 'a')['a.tmc'])).toMatch(
    /search speed: 4(\.0\d)? mm\/s/,
  );
  // Speeding up to 20 mm/s and braking again takes 20² / 36.4 mm.
  expect(proposal.cautions.join()).toMatch(/36.4 mm\/s² is used.* shorter than 11 mm does not reach/);
});

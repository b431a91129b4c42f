// New files: a whole project from a template, or one file.
import type { JSX } from 'preact';
import { PROFILES } from '../../../profile/modules.js';
import { newRigText, newTestText, TEMPLATES, templateFiles } from '../../../setup/templates.js';
import { fileKind, isEditable } from '../../../text/file-kind.js';
import { FormRow, TextRow } from '../parts/form-row.js';
import { mainPath } from '../state/analysis.js';
import { load } from '../state/documents.js';
import { machines } from '../state/machine.js';
import { profile } from '../state/module.js';
import { ask } from '../state/notices.js';
import { open } from '../state/tabs.js';
import { addFiles, freeName, listedPaths } from './file-actions.js';
import { asTyped, folderOf, lastPartOf, relativePath, stemOf } from './paths.js';

// biome-ignore format: a table
const SINGLE_FILES = [
  { name: '.tmc', title: 'Program', description: 'An empty TMCL program.' },
  { name: '.rig.yaml', title: 'Rig', description: 'The virtual machine: lead screw, switches and load.' },
  { name: '.test.yaml', title: 'Test', description: 'Checks the open program on the virtual machine.' },
  { name: '.inc', title: 'Include file', description: 'Lines that several programs share.' },
];

function Choices({ title, choices }: { title: string; choices: typeof TEMPLATES }): JSX.Element {
  return (
    <fieldset class="choices">
      <legend>{title}</legend>
      {choices.map(({ name, title, description }) => (
        <label key={name}>
          <input type="radio" name="kind" value={name} defaultChecked={name === TEMPLATES[0]?.name} />
          <span>
            {title} <span class="description">{description}</span>
          </span>
        </label>
      ))}
    </fieldset>
  );
}

function Fields(): JSX.Element {
  const initial = freeName((suffix) => `machine${suffix}.`).slice(0, -1);
  return (
    <>
      <TextRow
        label="File name"
        name="name"
        initial={initial}
        required
        hint="Such as lift, or jobs/lift for a new folder."
      />
      <FormRow label="Module">
        {(ties) => (
          <select {...ties} name="module">
            {PROFILES.map(({ name, axes }) => (
              <option key={name} value={name} selected={name === profile.value.name}>
                {`${name}, ${axes === 1 ? 'one axis' : `${axes} axes`}`}
              </option>
            ))}
          </select>
        )}
      </FormRow>
      <Choices title="A project: a program, a virtual machine (its rig) and a test" choices={TEMPLATES} />
      <Choices title="One file" choices={SINGLE_FILES} />
    </>
  );
}

function textOfNew(path: string, module: string | undefined): string {
  if (fileKind(path) === 'rig') return newRigText(module);
  if (fileKind(path) !== 'test') return fileKind(path) === 'program' ? `// tmcl: module ${module}\n` : '';
  const program = listedPaths().find((other) => other === `${stemOf(path)}.tmc`) ?? mainPath.value;
  if (program === undefined) throw new Error('A test needs a program. Make or open one first.');
  // A test does not find a rig by its name alone, as the workbench does.
  const { rigName = '' } = machines.value.get(program) ?? {};
  const rig = listedPaths().includes(rigName) ? `\nrig: ${JSON.stringify(relativePath(path, rigName))}` : '';
  return newTestText(relativePath(path, program)).replace(/^program:.*/m, (line) => line + rig);
}

function filesOf({ name, kind = '', module }: Record<string, string | undefined>): Record<string, string> {
  const typed = asTyped(name);
  const isTemplate = !kind.startsWith('.');
  // An ending that was typed wins, except that a project may be named by its program.
  if (isTemplate && (!isEditable(typed) || fileKind(typed) === 'program')) {
    const files = templateFiles(kind, module, lastPartOf(typed).replace(/\.tmc$/i, ''));
    return Object.fromEntries(Object.entries(files).map(([file, text]) => [folderOf(typed) + file, text]));
  }
  const path = isEditable(typed) ? typed : typed + kind;
  return { [path]: textOfNew(path, module) };
}

export async function newFile(): Promise<void> {
  await ask({
    title: 'New project or file',
    text: 'Begin with the project that is nearest to your machine, and change it.',
    Fields,
    choices: ['Create'],
    async act({ values }) {
      const files = filesOf(values);
      await addFiles(files);
      await Promise.all(Object.keys(files).map(load));
      for (const path of Object.keys(files)) await open(path);
      await open(Object.keys(files)[0] ?? '');
    },
  });
}

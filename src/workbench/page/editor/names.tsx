// The labels and constants of a program: its outline, the places where one is used, and renaming.
import type { Extension } from '@codemirror/state';
import { type EditorView, keymap } from '@codemirror/view';
import type { JSX } from 'preact';
import { fileSymbols } from '../../../language/service/file-symbols.js';
import { type References, referencesAt } from '../../../language/service/references.js';
import { checkNewName, requireRenamable, withNewName } from '../../../language/service/rename.js';
import { counted, type SourceLocation } from '../../../text/diagnostic.js';
import { attempt } from '../parts/button.js';
import { TextRow } from '../parts/form-row.js';
import { allPrograms, assemblyFor } from '../state/analysis.js';
import { documents, edit } from '../state/documents.js';
import { announce, ask, question } from '../state/notices.js';
import { open } from '../state/tabs.js';
import { placeAt } from './context.js';

function showPlaces(
  title: string,
  rows: readonly [text: string, aside: string, place: SourceLocation][],
): Promise<unknown> {
  const go = ({ file, line, column }: SourceLocation): Promise<void> => {
    question.value?.respond();
    return open(file, { line, column, focus: true });
  };
  const Fields = (): JSX.Element => (
    <ul class="place-list">
      {rows.map(([text, aside, place], index) => (
        <li key={index}>
          <button type="button" class="list-row spread" onClick={() => attempt(() => go(place))}>
            <code class="clipped">{text}</code>
            <span class="faint">{aside}</span>
          </button>
        </li>
      ))}
    </ul>
  );
  return ask({ title, text: rows.length > 0 ? 'Choose a line to go there.' : 'There are none.', Fields, choices: [] });
}

function showOutline(file: string): Promise<unknown> {
  const symbols = fileSymbols(assemblyFor(file), file);
  return showPlaces(
    `Labels and constants in ${file}`,
    symbols.map((symbol) => [symbol.name, symbol.detail, symbol]),
  );
}

/** Gives a function, since the texts may change while a question is open. */
function referenceFinder(file: string, { state }: EditorView): () => Promise<References | undefined> {
  const position = placeAt(file, state, state.selection.main.head);
  return async () => {
    const assemblies = await allPrograms();
    // An included file may use a name that only the program around it defines.
    const around = assemblies.find(({ files }) => files.indexOf(file) > 0);
    return referencesAt(around ?? assemblyFor(file), position, { assemblies });
  };
}

async function showReferences(find: () => Promise<References | undefined>): Promise<unknown> {
  const found = await find();
  if (!found) throw new Error('Put the cursor on a label or a constant.');
  return showPlaces(
    `Where ${found.name} is used`,
    found.places.map((place) => [place.source.trim(), `${place.file}:${place.line}`, place]),
  );
}

/** The files that change are opened, and stay unsaved. */
async function rename(file: string, find: () => Promise<References | undefined>): Promise<unknown> {
  const { name } = requireRenamable(await find());
  return ask({
    title: `Rename ${name}`,
    text: 'Every program and include file that uses it is changed, but not saved. Test files are not changed.',
    Fields: () => <TextRow label="New name" name="name" initial={name} required />,
    choices: ['Rename'],
    async act({ values: { name: newName = '' } }) {
      const found = await find();
      if (found?.name !== name) throw new Error('The text has changed meanwhile. Cancel, and try again.');
      checkNewName(found, newName);
      const paths = new Set(found.places.map((place) => place.file));
      for (const path of paths) {
        const own = found.places.filter((place) => place.file === path);
        edit(path, withNewName(documents.value.get(path)?.text ?? '', own, newName));
      }
      for (const path of [...paths, file]) await open(path);
      announce(`Renamed at ${counted(found.places.length, 'place')} in ${counted(paths.size, 'file')}`);
    },
  });
}

export function nameKeys(file: string): Extension {
  const run = (act: (view: EditorView) => Promise<unknown>) => (view: EditorView) => {
    attempt(() => act(view));
    return true;
  };
  return keymap.of([
    { key: 'Shift-F12', run: run((view) => showReferences(referenceFinder(file, view))) },
    { key: 'F2', run: run((view) => rename(file, referenceFinder(file, view))) },
    { key: 'Mod-Shift-o', run: run(() => showOutline(file)) },
  ]);
}

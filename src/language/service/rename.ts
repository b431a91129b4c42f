// Whether a label or a constant can get another name, with every program doing afterwards what it did before.
import { InputError } from '../../text/input-error.js';
import { quote } from '../syntax/problems.js';
import { nameKey, tokenize } from '../syntax/tokens.js';
import { outline } from './outline.js';
import { type Reference, type References, referencesIn } from './references.js';

/** Throws an InputError if there is nothing that could get another name. */
export function requireRenamable(found: References | undefined): References {
  if (!found) throw new InputError('Only a label or a constant can be renamed. Put the cursor on its name.');
  for (const { translation, files } of found.assemblies) {
    const file = translation?.symbols.get(nameKey(found.name))?.statement.file;
    if (file !== undefined && !files.includes(file))
      throw new InputError(
        `${found.name} is defined in the built-in file ${file.slice(1, -1)}, which cannot be changed.`,
      );
  }
  return found;
}

/** As `Mode` in `MVP Mode, 0, 1` would, if it were named REL. */
function becomesKeyword({ source, column }: Reference, key: string): boolean {
  const { slot, tokens = [] } = outline(source).operands[0] ?? {};
  return tokens.length === 1 && tokens[0]?.start === column - 1 && Object.hasOwn(slot?.keywords ?? {}, key);
}

/** The text of one file with the new name at these places. */
export function withNewName(text: string, places: readonly Reference[], newName: string): string {
  const lines = text.split('\n');
  for (const { line, column, length } of places.toSorted((a, b) => b.column - a.column)) {
    const old = lines[line - 1] ?? '';
    lines[line - 1] = old.slice(0, column - 1) + newName + old.slice(column - 1 + length);
  }
  return lines.join('\n');
}

/** Throws an InputError unless `newName` can be written at each of the places. */
export function checkNewName({ name, assemblies, places }: References, newName: string): void {
  const [token] = tokenize(newName);
  if (token?.kind !== 'name' || token.text !== newName)
    throw new InputError(`${quote(newName)} is not a name. Use letters, digits and _, and do not begin with a digit.`);
  const key = nameKey(newName);
  if (key === nameKey(name)) return;
  for (const { translation } of assemblies) {
    const other = translation?.symbols.get(key);
    if (!other) continue;
    const { file, line } = other.statement;
    throw new InputError(`${other.name.text} is already a ${other.kind}, at ${file}:${line}. Choose another name.`);
  }
  const [use] = assemblies.flatMap((assembly) => referencesIn(assembly, key));
  if (use) throw new InputError(`${newName} is already used at ${use.file}:${use.line}. Choose another name.`);
  const misread = places.find((place) => becomesKeyword(place, key));
  if (misread)
    throw new InputError(
      `At ${misread.file}:${misread.line}, ${newName} would be read as a keyword. Choose another name.`,
    );
}

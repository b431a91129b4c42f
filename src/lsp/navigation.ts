// Definition, references and rename, across includes and across the programs that share a file.
import { basename } from 'node:path';
import {
  type Location,
  type Range,
  type ReferenceParams,
  type RenameParams,
  type TextDocumentPositionParams,
  TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { definitionAt } from '../language/service/definition.js';
import { spotAt } from '../language/service/position.js';
import { type References, referencesAt } from '../language/service/references.js';
import { checkNewName, requireRenamable } from '../language/service/rename.js';
import { openTestFile } from '../node/test-file.js';
import { joined, type SourceLocation } from '../text/diagnostic.js';
import { decodeText } from '../text/encoding.js';
import { InputError } from '../text/input-error.js';
import { rangeIn, rangeOf } from './ranges.js';
import { positionIn, type Source } from './source-at.js';
import type { Workspace } from './workspace.js';

const locationOf = ({ files }: Workspace, place: SourceLocation): Location => ({
  uri: files.uriOf(place.file),
  range: rangeOf(place),
});

/** A name in a shared file may have a definition in each program. */
export function definitions(
  source: Source,
  { position }: TextDocumentPositionParams,
  workspace: Workspace,
): Location[] {
  const found = source.programs.flatMap((program) => {
    const file = workspace.nameIn(program, source.file) ?? source.file;
    const place = definitionAt(program.assembly, { ...positionIn(source, position), file });
    return place ? locationOf(workspace, place) : [];
  });
  return [...new Map(found.map((location) => [JSON.stringify(location), location])).values()];
}

function referencesOf(
  source: Source,
  { position }: TextDocumentPositionParams,
  workspace: Workspace,
): References | undefined {
  const assemblies = workspace.linkedPrograms().map(({ assembly }) => assembly);
  const others = { assemblies, identify: workspace.files.identify };
  return referencesAt(source.program.assembly, positionIn(source, position), others);
}

export function references(source: Source, params: ReferenceParams, workspace: Workspace): Location[] {
  return (referencesOf(source, params, workspace)?.places ?? [])
    .filter(({ defines }) => !defines || params.context?.includeDeclaration)
    .map((place) => locationOf(workspace, place));
}

export function renameRange(
  source: Source,
  params: TextDocumentPositionParams,
  workspace: Workspace,
): Range | undefined {
  requireRenamable(referencesOf(source, params, workspace));
  const piece = spotAt(source.program.assembly, positionIn(source, params.position))?.piece;
  return piece && rangeIn(params.position.line, piece);
}

/** In a test file a word such as `speed` may as well be a signal, so a person must decide. */
function testsThatMention({ name, assemblies }: References, workspace: Workspace): string[] {
  const { files } = workspace;
  const programs = assemblies.map((assembly) => files.identify(assembly.files[0] ?? ''));
  const word = new RegExp(`(?<![\\p{L}\\w])(${name}|var\\.${name.toLowerCase()})(?![\\p{L}\\w])`, 'u');
  return workspace.pathsOfKind('test').filter((path) => {
    try {
      if (!word.test(decodeText(files.read(path)).text)) return false;
      const [program = ''] = openTestFile(path, (file) => files.read(file)).assemble().files;
      return programs.includes(files.identify(program));
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  });
}

export function rename(
  source: Source,
  params: RenameParams,
  workspace: Workspace,
  warn: (text: string) => void,
): WorkspaceEdit {
  const found = requireRenamable(referencesOf(source, params, workspace));
  checkNewName(found, params.newName);
  const changes: Record<string, TextEdit[]> = {};
  for (const place of found.places) {
    const { uri, range } = locationOf(workspace, place);
    changes[uri] ??= [];
    changes[uri].push(TextEdit.replace(range, params.newName));
  }
  const tests = testsThatMention(found, workspace).map((path) => basename(path));
  if (tests.length > 0) warn(`Test files are not changed. Look for ${found.name} in ${joined(tests)}.`);
  return { changes };
}

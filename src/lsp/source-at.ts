// The open source file that a request is about.
import { Range, type TextDocumentIdentifier, uinteger } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Position } from '../language/service/position.js';
import { isYaml } from '../text/file-kind.js';
import { pathOf } from './open-files.js';
import type { Program } from './program.js';
import type { Workspace } from './workspace.js';

export interface Source {
  readonly document: TextDocument;
  readonly programs: readonly Program[];
  /** The first of them, which answers where only one can. */
  readonly program: Program;
  /** That program's name for the file. */
  readonly file: string;
}

/** Undefined for a file that is not open, or is no TMCL. */
export async function sourceAt(workspace: Workspace, { uri }: TextDocumentIdentifier): Promise<Source | undefined> {
  await workspace.searched;
  const path = pathOf(uri);
  const document = workspace.files.documentAt(path);
  if (!document || isYaml(path)) return undefined;
  const programs = workspace.programsOf(path);
  return { document, programs, program: programs[0], file: workspace.nameIn(programs[0], path) ?? path };
}

/** `row` counts from 0. Without the line end. */
export function lineOf(document: TextDocument, row: number): string {
  return document.getText(Range.create(row, 0, row, uinteger.MAX_VALUE)).replace(/[\r\n]+$/, '');
}

export function positionIn({ file }: Source, { line, character }: Range['start']): Position {
  return { file, line: line + 1, column: character + 1 };
}

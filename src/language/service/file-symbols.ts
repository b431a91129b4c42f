// The labels and constants that one file defines, for an editor's outline.
import type { SourceLocation } from '../../text/diagnostic.js';
import type { Assembly } from '../assembly.js';
import { locate } from '../syntax/problems.js';
import { variableNames } from './variables.js';

/** The place is that of the name. */
export interface FileSymbol extends Required<SourceLocation> {
  readonly name: string;
  readonly kind: 'label' | 'constant' | 'variable';
  readonly detail: string;
  /** A label reaches to the last instruction before the next label. */
  readonly lastLine: number;
}

/** In the order of the text. */
export function fileSymbols(assembly: Assembly, file: string): FileSymbol[] {
  const { statements = [], symbols } = assembly.translation ?? {};
  const lastLines = new Map<number, number>();
  let labelLine = 0;
  for (const { line, labels, body } of new Set(statements.filter((statement) => statement.file === file))) {
    if (labels.length > 0) labelLine = line;
    if (body?.kind === 'instruction') lastLines.set(labelLine, line);
  }
  const variables = new Set(variableNames(assembly).values());
  return [...(symbols?.values() ?? [])].flatMap(({ kind, name, statement, value = '?' }): FileSymbol | [] => {
    if (statement.file !== file) return [];
    const { line } = statement;
    const place = { ...(locate(statement, name) as Required<SourceLocation>), name: name.text, lastLine: line };
    if (kind === 'label') return { ...place, kind, detail: `address ${value}`, lastLine: lastLines.get(line) ?? line };
    return variables.has(name.text)
      ? { ...place, kind: 'variable', detail: `user variable ${value}` }
      : { ...place, kind, detail: `= ${value}` };
  });
}

// Go to definition, across includes.
import type { SourceLocation } from '../../text/diagnostic.js';
import type { Assembly } from '../assembly.js';
import { locate } from '../syntax/problems.js';
import { type Position, spotAt } from './position.js';

/** Where a name is defined, or the top of the file that an `#include` names. A built-in file cannot be gone to. */
export function definitionAt(assembly: Assembly, position: Position): SourceLocation | undefined {
  const spot = spotAt(assembly, position);
  if (!spot) return undefined;
  const { statement, definition } = spot;
  const included = assembly.translation?.targets.get(statement);
  const top = included === undefined ? undefined : { file: included, line: 1, column: 1 };
  const location = definition ? locate(definition.statement, definition.name) : top;
  return location && assembly.files.includes(location.file) ? location : undefined;
}

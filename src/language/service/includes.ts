// Include look-up among files that are held in memory, such as an editor's open buffers.
import type { FindInclude } from '../expand.js';

function resolve(folder: readonly string[], name: string): string {
  const parts = name.startsWith('/') ? [''] : [...folder];
  for (const part of name.split('/')) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return parts.join('/');
}

/** Looks beside the including file, then in the folders above it. Paths use `/`; an exact match wins over another case. */
export function includesFrom(files: ReadonlyMap<string, string>): FindInclude {
  return (name, from) => {
    const folder = from.split('/');
    while (folder.pop() !== undefined) {
      const path = resolve(folder, name);
      const file = files.has(path) ? path : [...files.keys()].find((key) => key.toLowerCase() === path.toLowerCase());
      if (file !== undefined) return { file, content: files.get(file) ?? '' };
    }
    return undefined;
  };
}

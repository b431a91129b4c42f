// Tab in the console: mnemonics, keywords, and parameters by name.
import { type CompletionItem, complete } from '../../language/service/completion.js';
import { PROFILES } from '../../profile/modules.js';
import type { Profile } from '../../profile/profile.js';

const CONSOLE_WORDS = ['help', 'halt', 'quit'];
const PARAMETERS = PROFILES.flatMap(({ axisParameters, globalParameters }) => [...axisParameters, ...globalParameters]);
const NAMES = new Map(PARAMETERS.map(({ title, name }) => [title, name]));

/** A terminal completes single words, so a parameter goes by its name in `tmcl params`, not by its title. */
function wordFor({ label }: CompletionItem): string {
  return NAMES.get(label) ?? label.replace(/\W+(\w?)/g, (_, letter: string) => letter.toUpperCase());
}

/** `replacement` is set where the word gives way to other text, as a parameter's name does to its number. */
export function completeLine(
  profile: Profile,
  line: string,
): { word: string; candidates: string[]; replacement?: string } {
  const completion = complete(profile, undefined, line, line.length);
  const word = line.slice(completion?.start ?? line.length);
  const matches = (name: string): boolean => name.toLowerCase().startsWith(word.toLowerCase());
  const items = (completion?.items ?? []).filter((item) => item.kind !== 'function' && matches(wordFor(item)));
  const own = word === line.trimStart() ? CONSOLE_WORDS.filter(matches) : [];
  const chosen = items.length === 1 ? items[0] : items.find((item) => wordFor(item).length === word.length);
  const candidates = [...items.map(wordFor), ...own];
  return { word, candidates, replacement: chosen && own.length === 0 ? chosen.insert : undefined };
}

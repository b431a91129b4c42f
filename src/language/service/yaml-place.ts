// Where the cursor is in a YAML text that may be half written. It reads block and flow style, and nothing rarer.

/** The step into an item of a list. */
export const ITEM = Symbol('item');

export type YamlPath = readonly (string | typeof ITEM)[];

export interface YamlPlace {
  /** The keys and items that lead to the cursor. */
  readonly path: YamlPath;
  /** Whether a value may stand here, and whether a key may. An item of a list can be either. */
  readonly takesValue: boolean;
  readonly takesKey: boolean;
  /** The keys that the mapping at the cursor has already. */
  readonly keys: ReadonlySet<string>;
}

/** A mapping or a list that is open. One in flow style has no column. */
interface Level {
  readonly column?: number;
  readonly keys: Set<string>;
  step?: string | typeof ITEM;
}

const CURSOR = '\0';
const TOKEN =
  /(?<comment>(?<!\S)#.*)|(?<dash>-(?=\s|$))|["']?(?<key>[\w.\0]+)["']?:(?=\s|$)|(?<mark>[{}[\],])|"[^"]*"?|'[^']*'?|[^\s{}[\],]+/g;

/** The level that a key or a dash at this column belongs to. A list may stand at the column of its key. */
function blockLevel(levels: Level[], column: number, isItem: boolean): Level {
  const hasEnded = ({ column: own = 0, step }: Level): boolean =>
    own > column || (own === column && step === ITEM && !isItem);
  while (levels.length > 0 && hasEnded(levels.at(-1) as Level)) levels.pop();
  const top = levels.at(-1);
  if (top?.column === column && (top.step === ITEM) === isItem) return top;
  const level = { column, keys: new Set<string>() };
  levels.push(level);
  return level;
}

/** The word from `start` to `end` is the one being typed. Undefined in a comment, a quoted text or a longer value. */
export function yamlPlaceAt(text: string, start: number, end: number): YamlPlace | undefined {
  const levels: Level[] = [];
  let place: YamlPlace | undefined;
  const path = (): YamlPath => levels.flatMap(({ step }) => step ?? []);
  for (const line of `${text.slice(0, start)}${CURSOR}${text.slice(end)}`.split('\n')) {
    let hasKey = false;
    for (const { 0: token, index, groups: { comment, dash, key, mark } = {} } of line.matchAll(TOKEN)) {
      const top = levels.at(-1);
      const flow = top && top.column === undefined ? top : undefined;
      if (comment) break;
      if (mark === '{' || mark === '[') levels.push({ keys: new Set(), step: mark === '[' ? ITEM : undefined });
      else if (mark && flow) {
        if (mark !== ',') levels.pop();
        else if (flow.step !== ITEM) flow.step = undefined;
      } else if (dash && !flow && !hasKey) blockLevel(levels, index, true).step = ITEM;
      else if ((key || token === CURSOR) && (flow ? flow.step === undefined : !hasKey)) {
        const level = flow ?? blockLevel(levels, index, false);
        level.step = undefined;
        if (token === CURSOR || key === CURSOR) {
          const takesValue = !flow && !key && /-\s+$/.test(line.slice(0, index));
          place = { path: path(), takesValue, takesKey: true, keys: level.keys };
        } else level.keys.add(key as string);
        level.step = key;
        hasKey = true;
      } else if (token === CURSOR) place = { path: path(), takesValue: true, takesKey: false, keys: new Set() };
      // The rest of a plain value is only text, whatever marks it holds.
      else if (!flow) break;
    }
  }
  return place;
}

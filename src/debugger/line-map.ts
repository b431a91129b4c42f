// Finds a line of a text again after the text was edited. The page uses this too, to keep the debugger's marks right.

/** For each line of `from`, its number in `to`; undefined for a line that is gone. Lines count from 1. */
export function mapLines(from: string, to: string): (line: number) => number | undefined {
  if (from === to) return (line) => line;
  const [before, after] = [from.split('\n'), to.split('\n')];
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;

  // Between the first and the last edit, a line is known by its text, if none like it came or went.
  const linesByText = (lines: string[]): Map<string, number[]> => {
    const found = new Map<string, number[]>();
    for (const [index, text] of lines.slice(head, lines.length - tail).entries()) {
      if (!found.has(text)) found.set(text, []);
      found.get(text)?.push(head + index + 1);
    }
    return found;
  };
  const now = linesByText(after);
  const moved = new Map<number, number | undefined>();
  for (const [text, lines] of linesByText(before)) {
    if (now.get(text)?.length !== lines.length) continue;
    for (const [index, line] of lines.entries()) moved.set(line, now.get(text)?.[index]);
  }
  return (line) => {
    if (line <= head) return line;
    if (line > before.length - tail) return line + after.length - before.length;
    return moved.get(line) ?? (before.length === after.length ? line : undefined);
  };
}

// Finds a line of a text again after the text was edited, so that the debugger still points at the right one.

/** For each line of `from`, its number in `to`; undefined for a line that is gone. Lines count from 1. */
export function mapLines(from: string, to: string): (line: number) => number | undefined {
  if (from === to) return (line) => line;
  const [before, after] = [from.split('\n'), to.split('\n')];
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const placesOf = (lines: string[], text: string | undefined): number[] =>
    lines.slice(head, lines.length - tail).flatMap((line, index) => (line === text ? [head + index + 1] : []));
  return (line) => {
    if (line <= head) return line;
    if (line > before.length - tail) return line + after.length - before.length;
    // Between the first and the last edit, a line is known by its text, if none like it came or went.
    const [was, is] = [placesOf(before, before[line - 1]), placesOf(after, before[line - 1])];
    if (was.length === is.length) return is[was.indexOf(line)];
    return before.length === after.length ? line : undefined;
  };
}

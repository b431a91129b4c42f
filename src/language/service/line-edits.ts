// Small changes to a text, as an editor makes them.
import { outline } from './outline.js';

export interface TextChange {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

/** The one replacement that turns `before` into `after`, and keeps as much as it can at both ends. */
export function smallestChange(before: string, after: string): TextChange {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}

/** The line with `remark` at the start of its comment. It replaces any of `outdated` that stands there. */
export function withRemark(line: string, remark: string, outdated: readonly string[] = []): string {
  const { comment } = outline(line);
  if (!comment) return `${line}  // ${remark}`;
  const written = comment.text.replace(/^\/+/, '').trim();
  // These two comments are read by the tools: the first must stay as it is, and the second needs its slashes.
  if (/^tmcl:/i.test(written)) return line;
  const code = line.slice(0, comment.start);
  if (/^lint-ignore/i.test(written)) return `${code}// ${remark} ${comment.text}`;
  const old = [remark, ...outdated].find((text) => written === text || written.startsWith(`${text}: `));
  if (old !== undefined) return `${code}// ${remark}${written.slice(old.length)}`;
  return `${code}// ${remark}${written && `: ${written}`}`;
}

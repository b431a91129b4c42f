// Changes to the document that leave as much as they can, and with it the cursor and the breakpoints.
import type { Line, Text } from '@codemirror/state';
import { mapLines } from '../../../debugger/line-map.js';
import { smallestChange, type TextChange } from '../../../language/service/line-edits.js';

function changeAt(offset: number, before: string, after: string): TextChange {
  const { from, to, insert } = smallestChange(before, after);
  return { from: offset + from, to: offset + to, insert };
}

/** Gives a line this text. */
export const lineChange = (line: Line, text: string): TextChange => changeAt(line.from, line.text, text);

/** Turns `before` into `after`, with one change for each stretch between the lines that stay. */
export function textChanges(before: Text, after: Text): TextChange[] {
  const moved = mapLines(before.toString(), after.toString());
  const changes: TextChange[] = [];
  let [oldEnd, newEnd, lastKept] = [0, 0, 0];
  const changeUpTo = (oldStart: number, newStart: number): void => {
    const change = changeAt(oldEnd, before.sliceString(oldEnd, oldStart), after.sliceString(newEnd, newStart));
    if (change.from < change.to || change.insert !== '') changes.push(change);
  };
  for (let number = 1; number <= before.lines; number++) {
    const newNumber = moved(number) ?? 0;
    if (newNumber <= lastKept) continue;
    const [old, kept] = [before.line(number), after.line(newNumber)];
    if (old.text !== kept.text) continue;
    changeUpTo(old.from, kept.from);
    [oldEnd, newEnd, lastKept] = [old.to, kept.to, newNumber];
  }
  changeUpTo(before.length, after.length);
  return changes;
}

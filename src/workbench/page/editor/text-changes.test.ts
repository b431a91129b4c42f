import { ChangeSet, Text } from '@codemirror/state';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { textChanges } from './text-changes.js';

test('the lines between two changes are left alone', () => {
  expect(textChanges(Text.of(['A', 'B', 'C 1']), Text.of(['top', 'A', 'B', 'C 2']))).toEqual([
    { from: 0, to: 0, insert: 'top\n' },
    { from: 6, to: 7, insert: '2' },
  ]);
});

test('the changes always give the wanted text', () => {
  const text = fc.array(fc.constantFrom('', 'a', 'b', 'ab', 'c'), { minLength: 1 }).map((lines) => Text.of(lines));
  fc.assert(
    fc.property(text, text, (before, after) =>
      ChangeSet.of(textChanges(before, after), before.length).apply(before).eq(after),
    ),
  );
});

import { expect, test } from 'vitest';
import { csvRow } from './csv.js';

test.each([
  [['a', -5, 0.25], 'a,-5,0.25'],
  [['a,b', 'say "hi"', 'two\nlines'], '"a,b","say ""hi""","two\nlines"'],
  [['=1+1', '+1', '-1', '@x', ' =1'], "'=1+1,'+1,'-1,'@x,' =1"],
  [['=A1,"x"', 'a;=1'], `"'=A1,""x""","a;=1"`],
])('the row %j', (values, text) => {
  expect(csvRow(values)).toBe(text);
});

// Rows of CSV in which text stays text, in a spreadsheet too.

function csvField(value: string | number): string {
  if (typeof value === 'number') return String(value);
  // A spreadsheet takes a cell that starts with one of these for a formula, whether it is quoted or not.
  const text = /^(\s*[=+\-@]|[\t\r])/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One row, without its line end. Pass numbers as numbers: the text `-5` is escaped, and the number is not. */
export function csvRow(values: readonly (string | number)[]): string {
  return values.map(csvField).join(',');
}

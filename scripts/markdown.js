// The parts of a generated doc page.
const row = (cells) => `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|')).join(' | ')} |`;
export const table = (head, rows) => [row(head), `|${head.map(() => '---').join('|')}|`, ...rows.map(row)].join('\n');
export const code = (text) => `\`${text}\``;
export const page = (...parts) => `<!-- Made by \`npm run docs\` from the tables in src/. -->\n${parts.join('\n\n')}\n`;

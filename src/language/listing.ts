// The listing: every line of the source beside its address and bytes, then the labels and constants.
import { formatBytes } from '../protocol/frames.js';
import type { Assembly } from './assembly.js';
import { encodeBinary } from './binary.js';

const row = (address: string, bytes: string, line: string, text: string): string =>
  `${address.padStart(4)}  ${bytes.padEnd(23)}  ${line.padStart(5)}  ${text}`.trimEnd();

function symbolTable(title: string, values: ReadonlyMap<string, number>): string[] {
  if (values.size === 0) return [];
  return ['', title, ...Array.from(values, ([name, value]) => `  ${name.padEnd(31)} ${value}`)];
}

export function formatListing(assembly: Assembly): string {
  const { instructions, labels, constants, translation } = assembly;
  const rows = [row('Addr', 'Op Ty Mo Value       Ck', 'Line', 'Source')];
  let address = 0;
  const addInstruction = (line: string, text: string): void => {
    rows.push(row(String(address), formatBytes(encodeBinary(instructions.slice(address, ++address))), line, text));
  };
  let currentFile: string | undefined;
  for (const { file, line, text, body } of translation?.statements ?? []) {
    if (file !== currentFile) rows.push(row('', '', '', `==> ${file}`));
    currentFile = file;
    if (body?.kind === 'instruction') addInstruction(String(line), text);
    else rows.push(row('', '', String(line), text));
  }
  if (address < instructions.length) addInstruction('', 'STOP  // added by the assembler');
  return `${[...rows, ...symbolTable('Labels', labels), ...symbolTable('Constants', constants)].join('\n')}\n`;
}

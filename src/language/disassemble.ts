// Instructions back to source, laid out like the vendor's disassembly.
import { formatInstruction, type Instruction, instructionSpec, Opcode } from '../protocol/instructions.js';

const MNEMONIC_COLUMN = 10;

/** The address that an instruction jumps to, calls, or makes a handler. */
export function targetOf({ opcode, value }: Instruction): number | undefined {
  return instructionSpec(opcode)?.operands.at(-1)?.refersTo === 'address' ? value : undefined;
}

/** Source that assembles to the same instructions. If they do not end in STOP, its first line says to add none. */
export function disassemble(instructions: readonly Instruction[]): string {
  const targets = new Set(instructions.map(targetOf));
  const labelAt = (address: number): string | undefined =>
    targets.has(address) && instructions[address] ? `Lbl${address}` : undefined;
  const lines: string[] = [];
  if (instructions.at(-1)?.opcode !== Opcode.STOP) {
    lines.push('// There is no closing STOP: assemble with --no-stop to get the same bytes.');
  }
  for (const [address, cell] of instructions.entries()) {
    const label = labelAt(address);
    if (address > 0 && (label || instructions[address - 1]?.opcode === Opcode.RSUB)) lines.push('');
    lines.push((label ? `${label}: ` : '').padEnd(MNEMONIC_COLUMN) + formatInstruction(cell, labelAt));
  }
  return `${lines.join('\n')}\n`;
}

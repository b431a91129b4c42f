// `tmcl disasm`: the vendor's binary format back to source.
import type { Command } from 'commander';
import { decodeBinary } from '../../language/binary.js';
import { disassemble } from '../../language/disassemble.js';
import { readBytes } from '../../node/files.js';
import { readAsKind } from '../../text/file-kind.js';
import { addExamples } from '../options.js';
import { print } from '../output.js';

export function define(command: Command): void {
  command.argument('<file>', 'an assembled program (.bin)').action((file: string) => {
    const bytes = readBytes(file);
    print(disassemble(readAsKind(file, 'binary', () => decodeBinary(bytes, file))).trimEnd());
  });
  addExamples(command, 'tmcl disasm first-move.bin', 'tmcl disasm first-move.bin > recovered.tmc');
}

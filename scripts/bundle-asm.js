// `tmcl asm` runs from editors and makefiles, and most of its time is Node loading forty modules. This joins them.
import { build } from 'rolldown';

const COMMAND = 'dist/cli/commands/asm.js';

await build({
  input: COMMAND,
  platform: 'node',
  // main.js tells errors apart by their class, so it must share those.
  external: [/\/input-error\.js$/, /\/exit\.js$/, 'fastest-levenshtein'],
  output: { file: COMMAND, codeSplitting: false },
});

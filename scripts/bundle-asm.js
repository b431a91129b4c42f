// `tmcl asm` runs from editors and makefiles, and most of its time is Node loading forty modules. This joins them.
import { build } from 'rolldown';

const COMMAND = 'dist/cli/commands/asm.js';

await build({
  input: COMMAND,
  platform: 'node',
  // Shared with main.js, which tells errors apart by their class, and must know whether a result was printed.
  // Asking a question needs readline, which is slow to load and seldom needed.
  external: [/\/(input-error|diagnostic|exit|options|output|confirm)\.js$/, 'fastest-levenshtein'],
  output: { file: COMMAND, codeSplitting: false },
});

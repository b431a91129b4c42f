// The keys of the workbench. A test holds this list to the keys that the page binds.
import { type Entry, heading, table, text } from './entry.js';

// biome-ignore format: a table
const ANYWHERE = [
  ['Escape', 'Stop the program and every motor. On a virtual module, an Escape that closes a list or a question does only that'],
  ['F1', 'Help. In the editor it explains the instruction, the parameter or the problem at the cursor'],
  ['Ctrl+Enter', 'Download the program and start it. Unsaved text is included'],
  ['F6', 'Pause, or continue'],
  ['F7', 'Step: execute one instruction. If no program runs, download it and wait at the first instruction'],
  ['F10', 'Step over: as F7, but run through a subroutine'],
  ['Shift+F7', 'Step back, on a virtual module'],
  ['Ctrl+S', 'Save'],
];

// biome-ignore format: a table
const IN_THE_EDITOR = [
  ['Ctrl+Space', 'Complete an instruction, a keyword, a label or a key of a rig or test file. After `SAP`, find a parameter by everyday words'],
  ['Ctrl+.', 'Make the quick fix for the line, such as the number for `5mm`, or a missing comma'],
  ['F9', 'Set or clear a breakpoint. A click on the line number does the same'],
  ['F12, Ctrl+B', 'Go to the definition of a name, or to an included file. Ctrl+click does the same'],
  ['Shift+F12', 'List every place where a label or a constant is used'],
  ['F2', 'Rename a label or a constant, in every file that uses it'],
  ['Ctrl+Shift+O', 'List the labels and constants of the file, and go to one'],
  ['F8', 'Go to the next problem'],
  ['Ctrl+F', 'Search and replace'],
  ['Ctrl+/', 'Turn lines into comments, or back'],
  ['Ctrl+Z', 'Undo'],
  ['Tab, Shift+Tab', 'Indent, or remove the indent'],
  ['Ctrl+M', 'Make Tab leave the editor, or indent again'],
];

export const KEYS: Entry = {
  kind: 'topic',
  name: 'keys',
  summary: 'The keys of the workbench',
  searchWords: 'keyboard shortcuts hotkeys',
  blocks: [
    heading('Anywhere'),
    table(['Key', 'Action'], ANYWHERE),
    heading('In the editor'),
    table(['Key', 'Action'], IN_THE_EDITOR),
    text('On macOS, use Cmd in place of Ctrl, except in Ctrl+Space. Ctrl+M is Shift+Option+M there.'),
  ],
  see: [],
};

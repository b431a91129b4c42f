// The entries for somebody who has a problem, and does not know which instruction or parameter it is about.
import { code, type Entry, table, text } from './entry.js';

// biome-ignore format: a table
const PROBLEMS = [
  ['It does not move', 'Check the supply and `maxCurrent`. If the position does not count, a limit switch may read 1: see `leftSwitch` and `rightSwitch`. Check that `maxPositioningSpeed` and `maxAcceleration` are not 0'],
  ['Wrong direction', 'Change the sign of your distances, or swap `ROR` and `ROL`. Some modules have `reverseShaft`. Then check that a move to the left goes towards the left switch'],
  ['Too hot', 'Lower `maxCurrent` to the rated current of the motor, or less. Lower `standbyCurrent` too'],
  ['It loses steps', 'Lower `maxPositioningSpeed` or `maxAcceleration`. Raise `maxCurrent`, but only up to the rated current'],
  ['It starts by itself', 'A move that a limit switch has stopped goes on when the switch is released. `MST` cancels it. Also check `autostart`'],
  ['It must stop now', 'Press Stop or Escape in the workbench, type `halt` in the console, or run `tmcl stop`. None of these is an emergency stop: for that, cut the supply'],
];

// biome-ignore format: a table
const GUIDES = {
  'connect.md': 'The first contact: safety, USB driver, COM port, permissions, RS485 and CAN adapters. For the wiring, it sends you to your hardware manual',
  'workbench.md': 'Download to a real module, jog by hand, debug with breakpoints',
  'editors.md': 'Write, debug and test programs in VS Code, Neovim or Emacs',
  'setup.md': 'Templates, and the settings for your motor',
  'homing.md': 'Limit switches, normally closed and normally open, and a picture of each search mode',
  'speeds-and-units.md': 'From mm, mm/s and amperes to the numbers in a program',
  'interrupts.md': 'Timers and inputs, and how to debounce a button',
  'stallguard-and-coolstep.md': 'Stop on a stall, homing without a switch, less current at low load',
  'modules.md': 'Choosing the module, and moving several axes at once',
  'testing.md': 'Test files, and tests in CI',
  'random-tests.md': 'Tests that search for a timing fault, and for a result that depends on our guesses',
  'python-host.md': 'Testing a Python program with pyserial, PyTrinamic and pytest',
  'firmware.md': 'Updating the firmware',
};

export const ADVICE: readonly Entry[] = [
  {
    kind: 'topic',
    name: 'motor-problems',
    summary: 'What to check if the motor does not do what you want',
    searchWords: 'not move stuck change reverse direction too hot heat noise emergency stop trouble',
    blocks: [table(['The motor', 'What to check'], PROBLEMS)],
    see: ['guides'],
  },
  {
    kind: 'topic',
    name: 'guides',
    summary: 'The guides that come with tmcl-kit, each for one task',
    searchWords: 'tutorial docs wiring debounce usb driver',
    blocks: [
      text(
        'These pages are not part of this help. They are in the folder `docs/guides` of tmcl-kit. Begin with `docs/tutorial.md`.',
      ),
      table(
        ['Page', 'About'],
        Object.entries(GUIDES).map(([file, about]) => [code(file), about]),
      ),
    ],
    see: [],
  },
];

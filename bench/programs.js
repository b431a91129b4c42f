// The programs in `programs/`, which are written in the style of real ones.
import { Twin } from '../dist/index.js';
import { readProgram } from '../dist/node/index.js';
import { here } from './measure.js';

/** No pass of these is like the one before, so none is skipped. `atLeast` is a share of avr8js's speed. */
export const BUSY_PROGRAMS = [
  { name: 'arithmetic', atLeast: 2.5 },
  { name: 'subroutines', atLeast: 1 },
  { name: 'joystick', atLeast: 1 },
  { name: 'polling', atLeast: 1.5 },
  { name: 'mailbox', atLeast: 1 },
  { name: 'gantry', atLeast: 1 },
  { name: 'heartbeat', atLeast: 0.25 },
  { name: 'follower', atLeast: 0.25 },
];

export const programFile = (name) => here(`programs/${name}.tmc`);

export function startProgram(name, rig) {
  const program = readProgram(programFile(name));
  const twin = new Twin({ module: program.module, rig });
  twin.load(program);
  twin.start();
  return twin;
}

// Steps for the script of `onScriptedLine`.
import { encodeReply } from '../../src/protocol/frames.js';
import { onScriptedLine } from './host.js';

export const reply = (moduleAddress, status, opcode, value) =>
  encodeReply({ hostAddress: 2, moduleAddress, status, opcode, value });
export const pass = (frame) => [frame];
export const drop = () => [];
export const flip = (index) => (frame) => [frame.with(index, frame[index] ^ 1)];

/** A line on which the speed is 111, the acceleration 222 and the current 33, and replies can be held back in order. */
export function line(options = {}) {
  const bench = onScriptedLine(options);
  bench.poke('SAP 4, 0, 111', 'SAP 5, 0, 222', 'SAP 6, 0, 33');
  const held = [];
  const hold = (frame) => {
    held.push(frame);
    return [];
  };
  return {
    ...bench,
    hold,
    /** Delivers it, and holds its duplicate. */
    echoLater: (frame) => [...hold(frame), frame],
    /** Holds it, and delivers the oldest that was held. */
    oneBehind: (frame) => [...hold(frame), held.shift()],
    /** Delivers what was held, and loses this one. */
    onlyHeld: () => held.splice(0),
    release: (frame) => [...held.splice(0), frame],
  };
}

// The workbench's own line to a twin. It passes by the bus, so Stop gets through whatever has been done to that:
// spoiled replies, ASCII mode, another address.
import type { Receiver, Transport } from '../../../host/transport.js';
import { type Answer, encodeAnswer, readInstruction } from '../../../protocol/frames.js';
import type { Instruction } from '../../../protocol/instructions.js';

export function servicePort(execute: (command: Instruction) => Answer | undefined, hostAddress: number): Transport {
  let receiver: Receiver | undefined;
  return {
    name: 'the virtual module',
    listen(listener) {
      receiver = listener;
    },
    write(frame, address) {
      const command = readInstruction(frame, 1);
      const answer = execute(command);
      // Not at once: a long download must leave the server time to hear a stop.
      if (answer) setImmediate(() => receiver?.data(encodeAnswer(hostAddress, address, command.opcode, answer)));
    },
    close: async () => {},
  };
}

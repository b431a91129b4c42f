// The workbench's own line to a twin. It bypasses the bus, so Stop gets through whatever has been done to that:
// spoiled replies, ASCII mode, another address.
import type { Receiver, Transport } from '../../../host/transport.js';
import { encodeAnswer, readInstruction } from '../../../protocol/frames.js';
import { defer } from '../../../simulation/defer.js';
import type { Origin } from '../../../twin/api.js';
import type { Twin } from '../../../twin/twin.js';

/** The bus numbers its clients from 1. */
export const ORIGIN: Origin = { port: 'usb', client: 0 };

export function servicePort(withTwin: (act: (twin: Twin) => void) => void): Transport {
  let receiver: Receiver | undefined;
  return {
    name: 'the virtual module',
    listen(listener) {
      receiver = listener;
    },
    write: (frame, address) =>
      withTwin((twin) => {
        const command = readInstruction(frame, 1);
        const answer = twin.execute(command, ORIGIN);
        const reply = answer && encodeAnswer(twin.settings.hostAddress, address, command.opcode, answer);
        // Not at once: a long download must leave the server time to hear a stop.
        if (reply) defer(() => receiver?.data(reply));
      }),
    close: async () => {},
  };
}

// CAN through a serial adapter. It turns frames into SLCAN lines and back, so the rest need not know of CAN.
import { textToBytes } from '../protocol/ascii.js';
import { CAN_DATA_BYTES, carriesTmcl, encodeCanCommand, MAX_STANDARD_ID } from '../protocol/can.js';
import { encodeCommand, readInstruction } from '../protocol/frames.js';
import { formatSlcanFrame, parseSlcanFrame, SLCAN_BIT_RATES, SlcanLines } from '../protocol/slcan.js';
import { InputError } from '../text/input-error.js';
import { isText } from './line/match.js';
import type { Transport } from './transport.js';
import { wholeNumber } from './values.js';

export interface SlcanOptions {
  /** In bit/s. Default: 1000000. */
  canBitRate?: number;
  /** The identifier that the modules reply on. Default: 2. */
  canReplyId?: number;
}

/** Speaks SLCAN over `adapter`. A module's address is then its CAN ID. */
export function slcanTransport(adapter: Transport, { canBitRate = 1e6, canReplyId = 2 }: SlcanOptions = {}): Transport {
  wholeNumber('the CAN reply ID', canReplyId, 0, MAX_STANDARD_ID);
  const rateDigit = SLCAN_BIT_RATES.indexOf(canBitRate);
  if (rateDigit < 0)
    throw new InputError(`the CAN bit rate must be one of ${SLCAN_BIT_RATES.join(', ')}, not ${canBitRate}`);
  const say = (text: string): void => adapter.write(textToBytes(text), 0);
  let open = false;

  return {
    name: `slcan:${adapter.name}, CAN at ${canBitRate / 1000} kbit/s`,
    clock: adapter.clock,
    can: true,
    listen(receiver) {
      const lines = new SlcanLines();
      open = true;
      adapter.listen({
        data(bytes) {
          for (const byte of bytes) {
            // The adapter's own answers, foreign traffic and damaged lines all end here.
            const line = lines.take(byte);
            const frame = line === undefined ? undefined : parseSlcanFrame(line);
            if (!frame || frame.extended || frame.id !== canReplyId || !carriesTmcl(frame)) continue;
            const isVersion = frame.data.length === CAN_DATA_BYTES && isText(frame.data);
            receiver.data(
              isVersion ? Uint8Array.of(0, ...frame.data) : encodeCommand(0, readInstruction(frame.data, 0)),
            );
          }
        },
        closed(cause) {
          open = false;
          receiver.closed(cause);
        },
      });
      // The channel must be closed while its bit rate is set.
      if (open) say(`\rC\rS${rateDigit}\rO\r`);
    },
    write: (frame, address) => say(formatSlcanFrame(encodeCanCommand(address, readInstruction(frame, 1)))),
    close() {
      if (open) say('C\r');
      open = false;
      return adapter.close();
    },
  };
}

// The line during a scan: asks an address whether a module is there, and sorts what comes back, however late.
import { letterAddress } from '../protocol/ascii.js';
import { Control, VersionType } from '../protocol/control.js';
import { decodeReply, encodeCommand, FRAME_BYTES, hasValidChecksum } from '../protocol/frames.js';
import { instruction } from '../protocol/instructions.js';
import { isErrorStatus } from '../protocol/status.js';
import { ConnectionClosedError } from './errors.js';
import { ASCII_REPLY, asciiLine } from './line/ascii-mode.js';
import { Framer, sameFrame } from './line/framer.js';
import type { Receiver, Transport } from './transport.js';

const QUESTION = instruction(Control.version, VersionType.number);

export interface Reply {
  address: number;
  ascii: boolean;
}

export class ScanListener {
  private replies: Reply[] = [];
  /** Bytes that are part of no frame: the rest of a reply that collided with a question, or one still arriving. */
  private strayBytes = 0;
  /** CAN IDs by their low byte, which is all that a reply names. */
  private readonly askedIds = new Map<number, number>();
  private readonly framer = new Framer((frame) => this.takeFrame(frame));
  private question: Uint8Array | undefined;
  private text = '';
  private borrower: Receiver | undefined;
  private closedBy: { cause?: string } | undefined;

  constructor(private readonly transport: Transport) {
    transport.listen({
      data: (bytes) => (this.borrower ? this.borrower.data(bytes) : this.hear(bytes)),
      closed: (cause) => {
        this.closedBy = { cause };
        this.borrower?.closed(cause);
      },
    });
  }

  /** Whether anything has come since the last `collect`. */
  get hasHeard(): boolean {
    return this.replies.length > 0 || this.strayBytes > 0;
  }

  ask(address: number, ascii: boolean): void {
    const { transport, closedBy } = this;
    if (closedBy) {
      const cause = closedBy.cause ? ` (${closedBy.cause})` : '';
      throw new ConnectionClosedError(`the connection to ${transport.name} was closed by the other side${cause}`);
    }
    this.askedIds.set(address & 0xff, address);
    this.question = ascii ? asciiLine(address, 'GAP 1') : encodeCommand(address, QUESTION);
    transport.write(this.question, address);
  }

  /** Takes what has come. The line must be silent by now. */
  collect(): { replies: Reply[]; garbled: boolean } {
    const { replies, strayBytes } = this;
    [this.replies, this.strayBytes, this.text] = [[], 0, ''];
    this.framer.reset();
    return { replies, garbled: strayBytes > 0 };
  }

  /** Lets `work` use the line without opening it again, which would restart some adapters. */
  async lend<Result>(work: (transport: Transport) => Promise<Result>): Promise<Result> {
    const { name, clock, can } = this.transport;
    try {
      return await work({
        name,
        clock,
        can,
        listen: (receiver) => {
          this.borrower = receiver;
        },
        write: (bytes, address) => this.transport.write(bytes, address),
        close: async () => {},
      });
    } finally {
      this.borrower = undefined;
    }
  }

  private hear(bytes: Uint8Array): void {
    this.strayBytes += bytes.length;
    this.framer.push(bytes);
    this.text += Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
    for (let found = ASCII_REPLY.exec(this.text); found?.[1]; found = ASCII_REPLY.exec(this.text)) {
      this.replies.push({ address: letterAddress(found[1]), ascii: true });
      this.text = this.text.slice(found.index + found[0].length);
    }
    this.text = this.text.slice(-32);
  }

  private takeFrame(frame: Uint8Array): boolean {
    const { moduleAddress, status, opcode } = decodeReply(frame);
    const isValid = hasValidChecksum(frame);
    const isReply = isValid && opcode === QUESTION.opcode && !isErrorStatus(status);
    const address = this.transport.can ? this.askedIds.get(moduleAddress) : moduleAddress;
    if (isReply && address !== undefined) this.replies.push({ address, ascii: false });
    // Some RS485 adapters hear their own transmitter.
    const isFrame = isReply || (isValid && this.framer.aligned) || sameFrame(frame, this.question);
    if (isFrame) this.strayBytes -= FRAME_BYTES;
    return isFrame;
  }
}

// A frame's bytes as direct mode shows them. The page uses this too.
import { formatBytes, INSTRUCTION_BYTES } from '../../protocol/frames.js';

/** CAN carries neither the serial frame's first byte nor its checksum, in whose place a version text has a letter. */
export function lineBytes(frame: Uint8Array, { can = false, isText = false }): string {
  return formatBytes(can ? frame.subarray(1, isText ? undefined : 1 + INSTRUCTION_BYTES) : frame);
}

// What the lines tell an observer of each frame, and how a log prints it.
import { RAW_COMMANDS } from '../../protocol/boot-loader.js';
import { type Answer, formatBytes } from '../../protocol/frames.js';
import { formatInstruction, type Instruction } from '../../protocol/instructions.js';
import { statusText } from '../../protocol/status.js';
import { printable } from '../../text/diagnostic.js';
import type { PortName } from '../api.js';
import type { FaultName } from './faults.js';

/** A request that several modules act on is told once for each. */
export interface Exchange {
  /** A binary frame, or a line of ASCII or SLCAN. Absent for the unasked second reply of command 138. */
  request?: Uint8Array | string;
  /** The number of the module that it reached. */
  module?: number;
  /** Absent where the request is not a command. */
  command?: Instruction;
  /** Absent where the module sent nothing. */
  answer?: Answer;
  /** What befell the answer on its way. */
  faults?: readonly FaultName[];
  /** Why nothing acted on the request. */
  ignored?: string;
}

export interface Traffic extends Exchange {
  /** On the clock of the bus. */
  timeUs: number;
  port: PortName;
  /** Connections are numbered from 1, in the order in which they were made. */
  client: number;
}

const FAULT_WORDS: Record<FaultName, string> = {
  drop: 'dropped',
  delay: 'delayed',
  corrupt: 'corrupted',
  duplicate: 'duplicated',
};

function describeCommand(command: Instruction): string {
  const name = RAW_COMMANDS.get(command.opcode)?.name;
  return formatInstruction(command) + (name ? ` (${name})` : '');
}

function describeAnswer({ status, value, text, cell }: Answer): string {
  if (text) return `"${text}"`;
  return cell ? formatInstruction(cell) : `${status} ${statusText(status)}, ${value}`;
}

/** Such as `[01 06 01 00 00 00 00 00 08] module 1: GAP 1, 0 -> 100 ok, 5000`. */
export function describeExchange({ request, module, command, answer, faults = [], ignored }: Exchange): string {
  const parts: string[] = [];
  if (request !== undefined) parts.push(`[${typeof request === 'string' ? printable(request) : formatBytes(request)}]`);
  if (ignored !== undefined) return [...parts, `ignored: ${ignored}`].join(' ');
  parts.push(module === undefined ? 'taken by the adapter' : `module ${module}:`);
  if (command) parts.push(describeCommand(command));
  if (module !== undefined) parts.push('->', answer ? describeAnswer(answer) : 'no reply');
  if (faults.length > 0) parts.push(`(${faults.map((name) => FAULT_WORDS[name]).join(', ')})`);
  return parts.join(' ');
}

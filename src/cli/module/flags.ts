// The options of every command that works on a module.
import type { Command } from 'commander';
import { BAUD_RANGE } from '../../host/port.js';
import { parseTarget } from '../../node/client/target.js';
import type { ConnectOptions } from '../../node/connect.js';
import { MAX_STANDARD_ID } from '../../protocol/can.js';
import { clip } from '../../text/diagnostic.js';
import { InputError } from '../../text/input-error.js';
import { parseDurationUs } from '../../text/quantity.js';
import { addExamples, integerIn } from '../options.js';

export interface ModuleFlags {
  port?: string;
  axis?: number;
  address?: number;
  timeout?: number;
  retries?: number;
  baud?: number;
  canBitRate?: number;
  replyId?: number;
  yes?: boolean;
  json?: boolean;
}

export function parseMs(text: string): number {
  const us = parseDurationUs(text);
  if (us === 0) throw new InputError(`"${clip(text)}" is no time at all`);
  return us / 1000;
}

export const parseAddress = integerIn(0, MAX_STANDARD_ID);
export const parseBaud = integerIn(...BAUD_RANGE);

/** `--can-bit-rate` and `--reply-id`. */
export function addCanOptions(command: Command): Command {
  return command
    .option('--can-bit-rate <bit/s>', 'with slcan: (default: 1000000)', integerIn(1, 1e6))
    .option('--reply-id <id>', 'with slcan:, the ID of replies (default: 2)', parseAddress);
}

export function addAxisOption(command: Command, help = 'the axis, counted from 0 (default: 0)'): void {
  command.option('--axis <n>', help, integerIn(0, 0xfe));
}

/** `--address`, `--baud` and `--timeout`. */
export function addLineOptions(command: Command): Command {
  return command
    .option('-a, --address <n>', 'its address or CAN ID (default: 1)', parseAddress)
    .option('-b, --baud <rate>', 'of a serial port (default: 9600; 115200 with slcan:)', parseBaud)
    .option('--timeout <time>', 'for each reply (default: 1s)', parseMs);
}

/** Ends the options of a command, and gives its examples. */
export function addModuleOptions(command: Command, ...examples: string[]): void {
  command
    .optionsGroup('The module:')
    .option(
      '-p, --port <target>',
      'a device, tcp://HOST:PORT, slcan: and either, twin: or twin:6110 (default: $TMCL_PORT)',
    );
  addLineOptions(command).option('--retries <n>', 'missed replies before giving up (default: 3)', integerIn(0, 100));
  addCanOptions(command).option('-y, --yes', 'answer yes to every question').optionsGroup('Options:');
  addExamples(command, ...examples);
}

/** Checked, so that a wrong call ends before any question is asked. */
export function targetOf({ port = process.env.TMCL_PORT }: ModuleFlags): string {
  if (!port) throw new InputError('no module is given: use --port TARGET or set TMCL_PORT. "tmcl scan" finds one');
  parseTarget(port);
  return port;
}

export function connectOptionsOf(flags: ModuleFlags): ConnectOptions {
  const { address, timeout: timeoutMs, retries, baud: baudRate, canBitRate, replyId: canReplyId } = flags;
  return { address, timeoutMs, retries, baudRate, canBitRate, canReplyId };
}

// The latest commands of every client, with polling kept apart so that it cannot push the rest out.
import { effectOf } from '../../host/effects.js';
import type { Answer } from '../../protocol/frames.js';
import type { Instruction } from '../../protocol/instructions.js';
import { MAX_TRAFFIC_ENTRIES } from './limits.js';
import type { TrafficEntry } from './messages.js';

export const OWN_CLIENT = 'workbench';
/** A read is polling if its client made the same one within this long. */
const POLLING_GAP_MS = 5000;
const MAX_REMEMBERED_READS = 4096;

export class TrafficLog {
  /** How many commands were polling. */
  polls = 0;
  /** Of the latest entry. */
  serial = 0;
  private readonly commands: TrafficEntry[] = [];
  private readonly polling: TrafficEntry[] = [];
  private readonly readAtMs = new Map<string, number>();

  /** Whoever knows better than the rule says whether it is polling. */
  add(timeUs: number, client: string, command: Instruction, answer?: Answer, isPolling?: boolean): void {
    const polled = isPolling ?? this.isRepeatedRead(client, command);
    const entries = polled ? this.polling : this.commands;
    if (polled) this.polls++;
    entries.push({ serial: ++this.serial, timeUs, client, command, answer });
    if (entries.length >= 2 * MAX_TRAFFIC_ENTRIES) entries.splice(0, MAX_TRAFFIC_ENTRIES);
  }

  after(serial: number, withPolling: boolean): TrafficEntry[] {
    const entries = withPolling ? [...this.commands, ...this.polling] : this.commands;
    const fresh = entries.filter((entry) => entry.serial > serial);
    return fresh.sort((a, b) => a.serial - b.serial).slice(-MAX_TRAFFIC_ENTRIES);
  }

  private isRepeatedRead(client: string, command: Instruction): boolean {
    if (effectOf(command, false) !== 'read') return false;
    // Some clients connect anew for each command, so only the interface counts and not the connection.
    const key = `${client.split(' ')[0]} ${command.opcode} ${command.type} ${command.motor}`;
    const [lastMs = -Infinity, nowMs] = [this.readAtMs.get(key), performance.now()];
    if (this.readAtMs.size === MAX_REMEMBERED_READS) this.readAtMs.clear();
    this.readAtMs.set(key, nowMs);
    return nowMs - lastMs < POLLING_GAP_MS;
  }
}

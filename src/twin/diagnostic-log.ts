// What the twin tells a person: its diagnostics, whose repeats are counted, and its activity.
import type { Instruction } from '../protocol/instructions.js';
import type { Diagnostic, Severity, SourceLocation } from '../text/diagnostic.js';
import { type Activity, NEVER, type RepeatedActivity } from './api.js';
import type { Clock } from './clock.js';
import { type DiagnosticCode, TWIN_DIAGNOSTICS } from './diagnostic-codes.js';

/** Beyond this many, a new diagnostic counts as a repeat of the first with its code. */
export const MAX_DIAGNOSTICS = 200;
/** How long a provisional diagnostic can be withdrawn: enough for a few commands on a slow line. */
const PROVISIONAL_US = 1_000_000;

interface LogState {
  entries: Diagnostic[];
  /** The oldest first, and at most one for each code and axis. */
  provisional: { entry: Diagnostic; dueUs: number }[];
  nextUs: number;
}

/** The log as one axis sees it. */
export interface AxisLog {
  readonly executingAddress: number;
  noteEvent(text: string): void;
  raise(code: DiagnosticCode, message: string, address?: number, help?: string): void;
  /**
   * For a command that is a trap alone, but also the first step of a correct sequence. The diagnostic is listed at once.
   * The listener hears of it only if the next steps have not withdrawn it in time.
   */
  raiseProvisionally(code: DiagnosticCode, message: string): void;
  withdraw(code: DiagnosticCode): void;
}

export class DiagnosticLog implements AxisLog {
  readonly state: LogState = { entries: [], provisional: [], nextUs: NEVER };
  /** Called for the first occurrence of each. */
  onDiagnostic: ((diagnostic: Diagnostic) => void) | undefined;
  onActivity: ((activity: Activity) => void) | undefined;
  onRepeat: ((repeated: RepeatedActivity) => void) | undefined;
  /** While this is set, each activity that is told is also kept here. */
  recorded: Activity[] | undefined;
  /** Grows when a diagnostic is added or withdrawn. */
  changes = 0;
  /** Grows when one is repeated, or an event is told. */
  notes = 0;
  /** The program cell that the present command comes from, or -1. */
  executingAddress = -1;

  constructor(
    private readonly clock: Clock,
    private readonly locate: (address: number) => SourceLocation | null | undefined,
  ) {}

  noteEvent(text: string): void {
    if (!this.onActivity) return;
    this.notes++;
    this.tell({ kind: 'event', timeUs: this.clock.nowUs, text });
  }

  noteInstruction(instruction: Instruction, address = this.executingAddress, timeUs = this.clock.nowUs): void {
    if (this.onActivity)
      this.tell({ kind: 'instruction', timeUs, instruction, address: address < 0 ? undefined : address });
  }

  /** Copies of all that stand now, the provisional ones included. */
  list(): Diagnostic[] {
    const entries = this.state.entries.map((entry) => ({ ...entry }));
    for (const { entry } of this.state.provisional) merge(entries, { ...entry });
    return entries;
  }

  clear(): void {
    this.state.entries = [];
    this.keepProvisional(() => false);
  }

  /** Puts the number of the axis before each message. */
  forAxis(axis: number): AxisLog {
    const log = this;
    const named = (text: string): string => `axis ${axis}: ${text}`;
    return {
      get executingAddress() {
        return log.executingAddress;
      },
      noteEvent: (text) => this.onActivity && this.noteEvent(named(text)),
      raise: (code, message, address, help) => this.raise(code, named(message), address, help, axis),
      raiseProvisionally: (code, message) => this.raiseProvisionally(code, named(message), axis),
      withdraw: (code) => this.withdraw(code, axis),
    };
  }

  /** `address` is the program cell that it is put down to, or -1 for none. Default: the one being executed. */
  raise(code: DiagnosticCode, message: string, address = this.executingAddress, help?: string, axis?: number): void {
    const kind = TWIN_DIAGNOSTICS[code];
    this.add(code, kind.severity, message, help ?? kind.help, address, axis);
  }

  /** For any code, such as one from the module's line. */
  add(code: string, severity: Severity, message: string, help?: string, address = -1, axis?: number): void {
    const earlier = address < 0 ? undefined : findEarlier(this.state.entries, code, message, address, axis);
    if (earlier) {
      earlier.count = (earlier.count ?? 1) + 1;
      this.notes++;
    } else this.record(this.entryOf(code, severity, message, address, help, axis));
    this.noteEvent(message);
  }

  raiseProvisionally(code: DiagnosticCode, message: string, axis?: number): void {
    const { state } = this;
    if (this.isProvisional(code, axis)) return;
    const { severity, help } = TWIN_DIAGNOSTICS[code];
    const entry = this.entryOf(code, severity, message, this.executingAddress, help, axis);
    const dueUs = this.clock.nowUs + PROVISIONAL_US;
    state.provisional.push({ entry, dueUs });
    this.changes++;
    state.nextUs = Math.min(state.nextUs, dueUs);
  }

  withdraw(code: DiagnosticCode, axis?: number): void {
    if (this.isProvisional(code, axis)) this.keepProvisional(({ entry }) => entry.code !== code || entry.axis !== axis);
  }

  /** Makes the provisional diagnostics final whose time has come. */
  update(): void {
    const { nowUs } = this.clock;
    const due = this.state.provisional.filter(({ dueUs }) => dueUs <= nowUs);
    this.keepProvisional(({ dueUs }) => dueUs > nowUs);
    for (const { entry } of due) this.record(entry);
  }

  private tell(activity: Activity): void {
    this.recorded?.push(activity);
    this.onActivity?.(activity);
  }

  private isProvisional(code: DiagnosticCode, axis: number | undefined): boolean {
    const { nextUs, provisional } = this.state;
    return nextUs !== NEVER && provisional.some(({ entry }) => entry.code === code && entry.axis === axis);
  }

  private keepProvisional(isKept: (item: LogState['provisional'][number]) => boolean): void {
    const { state } = this;
    this.changes++;
    state.provisional = state.provisional.filter(isKept);
    state.nextUs = state.provisional[0]?.dueUs ?? NEVER;
  }

  private entryOf(
    code: string,
    severity: Severity,
    message: string,
    address: number,
    help?: string,
    axis?: number,
  ): Diagnostic {
    const place = { ...(address >= 0 && { ...this.locate(address), address }), ...(axis !== undefined && { axis }) };
    return { code, severity, message, ...place, ...(help && { help }), time: this.clock.nowUs / 1e6, count: 1 };
  }

  private record(entry: Diagnostic): void {
    this.changes++;
    if (merge(this.state.entries, entry)) this.onDiagnostic?.({ ...entry });
  }
}

function findEarlier(
  entries: Diagnostic[],
  code: string,
  message: string,
  address: number | undefined,
  axis: number | undefined,
): Diagnostic | undefined {
  const shape = address === undefined ? withoutFigures(message) : '';
  return entries.find(
    (entry) =>
      entry.code === code &&
      entry.address === address &&
      entry.axis === axis &&
      (address !== undefined || withoutFigures(entry.message) === shape),
  );
}

/** Adds the entry or counts it as a repeat. Gives whether it is new. */
function merge(entries: Diagnostic[], added: Diagnostic): boolean {
  const { code, message, address, axis } = added;
  const earlier =
    findEarlier(entries, code, message, address, axis) ??
    (entries.length < MAX_DIAGNOSTICS ? undefined : entries.find((entry) => entry.code === code));
  if (earlier) earlier.count = (earlier.count ?? 1) + 1;
  else entries.push(added);
  return !earlier;
}

/** With no source line to tell them apart, messages that differ only in their figures are the same. */
function withoutFigures(message: string): string {
  return message.replace(/-?\b\d[\d.]*/g, '');
}

// The twin's diagnostics. Repeats are counted, not piled up.
import type { Diagnostic, Severity } from '../text/diagnostic.js';
import type { Board } from './board.js';
import { type DiagnosticCode, TWIN_DIAGNOSTICS } from './diagnostic-codes.js';

/** Beyond this many, a new diagnostic counts as a repeat of the first with its code. */
export const MAX_DIAGNOSTICS = 200;

export class DiagnosticLog {
  readonly state: { entries: Diagnostic[] } = { entries: [] };
  onDiagnostic: ((diagnostic: Diagnostic) => void) | undefined;

  constructor(private readonly board: Board) {}

  /** `address` is the program cell that it is put down to, or -1 for none. Default: the one being executed. */
  raise(code: DiagnosticCode, message: string, address = this.board.executingAddress, help?: string): void {
    const kind = TWIN_DIAGNOSTICS[code];
    this.add(code, kind.severity, message, help ?? kind.help, address);
  }

  add(code: string, severity: Severity, message: string, help: string | undefined, address: number): void {
    const { entries } = this.state;
    const shape = address < 0 ? withoutFigures(message) : '';
    const repeats = (entry: Diagnostic): boolean =>
      entry.code === code &&
      (address < 0
        ? entry.address === undefined && withoutFigures(entry.message) === shape
        : entry.address === address);
    const earlier =
      entries.find(repeats) ??
      (entries.length < MAX_DIAGNOSTICS ? undefined : entries.find((entry) => entry.code === code));
    if (earlier) earlier.count = (earlier.count ?? 1) + 1;
    else {
      const place = address < 0 ? {} : { ...this.board.eeprom.state.locations[address], address };
      const entry = {
        code,
        severity,
        message,
        ...place,
        ...(help && { help }),
        time: this.board.clock.nowUs / 1e6,
        count: 1,
      };
      entries.push(entry);
      this.onDiagnostic?.({ ...entry });
    }
    this.board.tell(message);
  }
}

/** With no source line to tell them apart, messages that differ only in their figures are the same. */
function withoutFigures(message: string): string {
  return message.replace(/-?\b\d[\d.]*/g, '');
}

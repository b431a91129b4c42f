// Sends the findings to the editor, and takes back those that no longer hold.
import { type Connection, type Diagnostic, DiagnosticSeverity } from 'vscode-languageserver';
import { withShortPaths } from '../node/files.js';
import { allFindings, type Finding } from './findings.js';
import { rangeOf } from './ranges.js';
import type { Workspace } from './workspace.js';

/** Long enough for the changes that have come in during a check, which are then checked together. */
const TYPING_PAUSE_MS = 2;

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
} as const;

export class Publisher {
  private timer: NodeJS.Timeout | undefined;
  /** By URI: what the editor has, as JSON. */
  private sent = new Map<string, string>();

  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
  ) {}

  checkSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.workspace.searched
        .then(() => this.publish())
        .catch((error: Error) => this.connection.console.error(`the check failed: ${error.stack}`));
    }, TYPING_PAUSE_MS);
  }

  private diagnosticOf(finding: Finding): Diagnostic {
    const { code, severity, message, help, file, cause } = finding;
    const text = withShortPaths(help ? `${message}\nhelp: ${help}` : message, file);
    const location = cause && { uri: this.workspace.files.uriOf(cause.file), range: rangeOf(cause) };
    const related = location && { relatedInformation: [{ location, message: 'the error is here' }] };
    return { range: rangeOf(finding), severity: SEVERITIES[severity], code, source: 'tmcl', message: text, ...related };
  }

  private async publish(): Promise<void> {
    const { files } = this.workspace;
    const byUri = new Map(files.paths.map((path) => [files.uriOf(path), { path, diagnostics: [] as Diagnostic[] }]));
    for (const finding of allFindings(this.workspace)) {
      const uri = files.uriOf(finding.file);
      const entry = byUri.get(uri) ?? { path: finding.file, diagnostics: [] };
      byUri.set(uri, entry);
      entry.diagnostics.push(this.diagnosticOf(finding));
    }
    // These go first, since the editor may take two spellings of a URI for one file.
    const gone = [...this.sent.keys()].flatMap((uri) => (byUri.has(uri) ? [] : { uri, diagnostics: [] }));
    const present = Array.from(byUri, ([uri, { path, diagnostics }]) => ({
      uri,
      version: files.documentAt(path)?.version,
      diagnostics,
    }));
    const before = this.sent;
    this.sent = new Map(present.map((message) => [message.uri, JSON.stringify(message)]));
    const changed = present.filter(({ uri }) => before.get(uri) !== this.sent.get(uri));
    await Promise.all([...gone, ...changed].map((message) => this.connection.sendDiagnostics(message)));
  }
}

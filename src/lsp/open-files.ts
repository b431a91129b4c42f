// The user's files as the editor has them: the text of an open file stands in for what is on the disk.
import { statSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { TextDocuments } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { fileIdentity, readBytes } from '../node/files.js';

/** A text that is no file, such as `untitled:Untitled-1`, goes by its URI. */
export function pathOf(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return uri;
  }
}

/** It is made anew when a file is opened, closed or saved. In between, it follows the texts of the open ones. */
export class OpenFiles {
  readonly paths: readonly string[];
  private readonly identities = new Map<string, string>();
  private readonly byIdentity: ReadonlyMap<string, TextDocument>;

  constructor(documents: TextDocuments<TextDocument>) {
    this.paths = documents.keys().map(pathOf);
    this.byIdentity = new Map(documents.all().map((document) => [this.identify(pathOf(document.uri)), document]));
  }

  readonly identify = (path: string): string => {
    const identity = this.identities.get(path) ?? fileIdentity(path);
    this.identities.set(path, identity);
    return identity;
  };

  documentAt(path: string): TextDocument | undefined {
    return this.byIdentity.get(this.identify(path));
  }

  /** Editors spell a URI in their own ways, such as `file:///c%3A/`, and know an open file only by their own. */
  uriOf(path: string): string {
    return this.documentAt(path)?.uri ?? pathToFileURL(path).href;
  }

  /** Throws an InputError. */
  read(path: string): Uint8Array {
    const text = this.documentAt(path)?.getText();
    // An editor that sends a byte order mark counts it as a column. The assembler would drop it.
    return text === undefined ? readBytes(path) : Buffer.from(text.replace(/^\ufeff/, ' '));
  }

  /** Changes whenever the content does. */
  stampOf(path: string): string | undefined {
    const text = this.documentAt(path)?.getText();
    if (text !== undefined) return text;
    try {
      const { ino, size, mtimeMs } = statSync(path);
      return `${ino} ${size} ${mtimeMs}`;
    } catch {
      return undefined;
    }
  }
}

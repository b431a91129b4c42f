// The language server: it hands each request of the editor to the editor service in language/service/.
import {
  type ClientCapabilities,
  CodeActionKind,
  createConnection,
  DidChangeWatchedFilesNotification,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  type ServerCapabilities,
  ShowMessageNotification,
  type TextDocumentIdentifier,
  TextDocumentSyncKind,
  TextDocuments,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Schema } from '../language/service/yaml-completion.js';
import { withShortPaths } from '../node/files.js';
import { fileKind } from '../text/file-kind.js';
import { InputError } from '../text/input-error.js';
import { definitions, references, rename, renameRange } from './navigation.js';
import { pathOf } from './open-files.js';
import { Publisher } from './publisher.js';
import { flatOutlineOf, hints, hoverAt, outlineOf } from './reading.js';
import { type Source, sourceAt } from './source-at.js';
import { codeActions, completion, signatureHelp, yamlCompletion } from './typing.js';
import { Workspace, type WorkspaceOptions } from './workspace.js';

interface ServerOptions extends WorkspaceOptions {
  /** The files in schemas/. */
  schemas: Readonly<Record<'rig' | 'test', Schema>>;
}

const WATCHED_FILES = '**/*.{tmc,TMC,inc,INC,yaml,yml}';

const capabilitiesFor = ({ textDocument }: ClientCapabilities): ServerCapabilities => ({
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  completionProvider: { triggerCharacters: ['#'] },
  signatureHelpProvider: { triggerCharacters: [' ', ','] },
  inlayHintProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
  documentSymbolProvider: true,
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
});

/** Speaks on stdin and stdout, and ends the process when the editor says so or goes away. */
export function startLanguageServer(options: ServerOptions): void {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace(documents, options);
  const publisher = new Publisher(connection, workspace);
  let client: ClientCapabilities = {};

  const searchAndCheck = (): void => {
    void workspace.search();
    publisher.checkSoon();
  };
  const warn = (message: string): void =>
    void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
  const aboutSource =
    <Params extends { textDocument: TextDocumentIdentifier }, Result>(
      answer: (source: Source, params: Params, workspace: Workspace) => Result,
      { searchFirst = false } = {},
    ) =>
    async (params: Params): Promise<Result | null> => {
      try {
        // Not every editor tells of new files, and a rename must miss none.
        if (searchFirst) await workspace.search();
        const source = await sourceAt(workspace, params.textDocument);
        return source ? answer(source, params, workspace) : null;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw new ResponseError(
          LSPErrorCodes.RequestFailed,
          withShortPaths(error.message, pathOf(params.textDocument.uri)),
        );
      }
    };

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
    client = capabilities;
    workspace.roots = (workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : [])).map(pathOf);
    return { capabilities: capabilitiesFor(client), serverInfo: { name: 'tmcl' } };
  });
  connection.onInitialized(() => {
    if (client.workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      // If the editor refuses, changes on the disk are still seen at the next key or save.
      connection.client
        .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: WATCHED_FILES }] })
        .catch(() => {});
    }
    if (!client.workspace?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      const kept = workspace.roots.filter((root) => !removed.some(({ uri }) => pathOf(uri) === root));
      workspace.roots = [...kept, ...added.map(({ uri }) => pathOf(uri))];
      searchAndCheck();
    });
  });

  documents.onDidOpen(searchAndCheck);
  documents.onDidSave(searchAndCheck);
  documents.onDidClose(searchAndCheck);
  connection.onDidChangeWatchedFiles(searchAndCheck);
  documents.onDidChangeContent(() => publisher.checkSoon());

  connection.onHover(aboutSource(hoverAt));
  connection.onCompletion((params) => {
    const [document, kind] = [documents.get(params.textDocument.uri), fileKind(pathOf(params.textDocument.uri))];
    if (document && (kind === 'rig' || kind === 'test')) return yamlCompletion(document, options.schemas[kind], params);
    return aboutSource(completion)(params);
  });
  connection.onSignatureHelp(aboutSource(signatureHelp));
  connection.languages.inlayHint.on(aboutSource(hints));
  connection.onCodeAction(aboutSource(codeActions));
  connection.onDefinition(aboutSource(definitions));
  connection.onReferences(aboutSource(references, { searchFirst: true }));
  connection.onPrepareRename(aboutSource(renameRange));
  connection.onRenameRequest(
    aboutSource((source, params) => rename(source, params, workspace, warn), { searchFirst: true }),
  );
  connection.onDocumentSymbol(
    aboutSource((source) =>
      client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport
        ? outlineOf(source)
        : flatOutlineOf(source),
    ),
  );

  documents.listen(connection);
  connection.listen();
}

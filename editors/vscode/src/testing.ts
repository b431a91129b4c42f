// The folder's test files in the Testing view.
import { once } from 'node:events';
import { basename } from 'node:path';
import { Worker } from 'node:worker_threads';
import * as vscode from 'vscode';
import { withShortPaths } from '../../../src/node/files.js';
import { filesUnder } from '../../../src/node/workbench/disk-folder.js';
import { printable } from '../../../src/text/diagnostic.js';
import { fileKind } from '../../../src/text/file-kind.js';
import type { FileJob, TestMessage } from './test-messages.js';

/** A save may change several files at once. */
const RENEW_AFTER_MS = 300;

const lineRange = (line: number): vscode.Range => new vscode.Range(line - 1, 0, line - 1, 0);
const itemsOf = (collection: vscode.TestItemCollection): vscode.TestItem[] =>
  Array.from(collection, ([, item]) => item);

async function findTestFiles(): Promise<string[]> {
  const found = await filesUnder((vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath));
  return [...new Set(found)].filter((path) => fileKind(path) === 'test');
}

/** A file's item has its path as its id. */
class TestView {
  readonly controller = vscode.tests.createTestController('tmcl', 'TMCL');

  constructor(private readonly workerFile: string) {
    this.controller.resolveHandler = () => this.renew();
    this.controller.refreshHandler = () => this.renew();
    this.controller.createRunProfile(
      'Run',
      vscode.TestRunProfileKind.Run,
      (request, token) => this.run(request, token),
      true,
    );
  }

  async renew(): Promise<void> {
    const paths = await findTestFiles();
    const { items } = this.controller;
    for (const { id } of itemsOf(items)) if (!paths.includes(id)) items.delete(id);
    if (paths.length > 0) await this.work(paths.map((path) => ({ path, only: [] })));
  }

  private async run(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
    const { include = itemsOf(this.controller.items), exclude = [] } = request;
    const files = new Set(include.map((item) => item.parent ?? item).filter((file) => !exclude.includes(file)));
    const jobs = Array.from(files, (file): FileJob => {
      const idsIn = (items: readonly vscode.TestItem[]): string[] =>
        items.flatMap(({ parent, id }) => (parent === file ? id : []));
      return { path: file.id, only: include.includes(file) ? undefined : idsIn(include), except: idsIn(exclude) };
    });
    const run = this.controller.createTestRun(request);
    try {
      await this.work(jobs, run, token);
    } finally {
      run.end();
    }
  }

  private async work(jobs: FileJob[], run?: vscode.TestRun, token?: vscode.CancellationToken): Promise<void> {
    const worker = new Worker(this.workerFile, { workerData: jobs });
    const cancelling = token?.onCancellationRequested(() => void worker.terminate());
    worker.on('message', (message: TestMessage) => {
      this.update(message);
      if (run) this.report(message, run);
    });
    await once(worker, 'exit').finally(() => cancelling?.dispose());
  }

  private update(message: TestMessage): void {
    const { controller } = this;
    const { path, kind } = message;
    if (kind === 'absent') controller.items.delete(path);
    if (kind !== 'listed' && kind !== 'broken') return;
    const uri = vscode.Uri.file(path);
    const file =
      controller.items.get(path) ?? controller.createTestItem(path, vscode.workspace.asRelativePath(uri), uri);
    controller.items.add(file);
    if (message.kind === 'broken') {
      const [{ file: culprit = path, line = 1, message: cause = '' } = {}] = message.errors;
      file.error = `${basename(culprit)}:${line}: ${cause}`;
      return;
    }
    file.error = undefined;
    file.children.replace(
      message.tests.map(({ id, name, line }, index) => {
        const item = file.children.get(id) ?? controller.createTestItem(id, name, uri);
        return Object.assign(item, { range: lineRange(line), sortText: String(index).padStart(6, '0') });
      }),
    );
  }

  private report(message: TestMessage, run: vscode.TestRun): void {
    const { path } = message;
    const file = this.controller.items.get(path);
    const placed = (text: string, { file = path, line = 1 }: { file?: string; line?: number }): vscode.TestMessage =>
      Object.assign(new vscode.TestMessage(withShortPaths(text, path)), {
        location: new vscode.Location(vscode.Uri.file(file), lineRange(line)),
      });
    if (file && message.kind === 'broken') {
      // The tests that the file had must not keep their last result.
      const errors = message.errors.map((error) => placed(error.message, error));
      run.errored(file, errors);
      for (const { file = path, line = 1, message: cause } of message.errors)
        run.appendOutput(`${printable(`${basename(file)}:${line}: ${cause}`)}\r\n`);
      for (const test of itemsOf(file.children)) run.errored(test, []);
    }
    const test = 'id' in message ? file?.children.get(message.id) : undefined;
    if (test && message.kind === 'started') run.started(test);
    if (!test || message.kind !== 'ended') return;
    const { failure, name } = message.result;
    const ms = message.wallSeconds * 1000;
    run.appendOutput(`${failure ? 'FAIL' : 'ok  '}  ${printable(name)}\r\n`, undefined, test);
    // The first line of the text is the message again, behind its place.
    if (failure)
      run.failed(
        test,
        placed(
          failure.text.replace(/^.*/, () => failure.message),
          failure,
        ),
        ms,
      );
    else run.passed(test, ms);
  }
}

export function registerTests(context: vscode.ExtensionContext): void {
  const view = new TestView(context.asAbsolutePath('test-worker.cjs'));
  let timer: NodeJS.Timeout | undefined;
  const renewSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => void view.renew(), RENEW_AFTER_MS);
  };
  const watcher = vscode.workspace.createFileSystemWatcher('**/*.{tmc,inc,rig.yaml,rig.yml,test.yaml,test.yml}');
  context.subscriptions.push(
    view.controller,
    watcher,
    watcher.onDidCreate(renewSoon),
    watcher.onDidChange(renewSoon),
    watcher.onDidDelete(renewSoon),
    vscode.workspace.onDidChangeWorkspaceFolders(renewSoon),
    { dispose: () => clearTimeout(timer) },
  );
  renewSoon();
}

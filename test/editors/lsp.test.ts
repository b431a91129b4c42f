// `tmcl lsp`, request by request. neovim.test.ts has a real editor.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { createProtocolConnection } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { folderWith, startTmcl, tmcl } from '../support/cli.js';

const CAPABILITIES = {
  textDocument: { rename: { prepareSupport: true }, documentSymbol: { hierarchicalDocumentSymbolSupport: true } },
};
const ALL = { start: { line: 0, character: 0 }, end: { line: 9999, character: 0 } };

const spanOf = ({ start, end }) => `${start.line}:${start.character}-${end.character}`;

async function connect(files, flags = []) {
  const cwd = folderWith(files);
  const { child, done } = startTmcl(['lsp', ...flags], { cwd });
  const connection = createProtocolConnection(
    child.stdout.map((text) => Buffer.from(text)),
    child.stdin,
  );
  const [published, messages, texts] = [new Map(), [], new Map()];
  connection.onNotification('textDocument/publishDiagnostics', (params) => void published.set(params.uri, params));
  for (const kind of ['show', 'log'])
    connection.onNotification(`window/${kind}Message`, ({ message }) => void messages.push(message));
  connection.listen();
  onTestFinished(() => connection.dispose());
  const uriOf = (name) => (name.includes(':') ? name : pathToFileURL(join(cwd, name)).href);
  await connection.sendRequest('initialize', { processId: null, rootUri: uriOf('.'), capabilities: CAPABILITIES });
  await connection.sendNotification('initialized', {});
  let version = 0;
  const ask = (method, name, params) =>
    connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: uriOf(name) }, ...params });
  const findings = (name) =>
    published.get(uriOf(name))?.diagnostics.map(({ range, code, message }) => `${spanOf(range)} ${code}: ${message}`);
  return {
    ...{ cwd, connection, done, messages, uriOf, ask, findings },
    at: (method, name, line, character, params) => ask(method, name, { position: { line, character }, ...params }),
    /** Opens or changes a file, and gives its findings. */
    async edit(name, text = files[name]) {
      const textDocument = { uri: uriOf(name), version: ++version, languageId: 'tmcl', text };
      const method = texts.has(name) ? 'didChange' : 'didOpen';
      texts.set(name, text);
      await connection.sendNotification(`textDocument/${method}`, { textDocument, contentChanges: [{ text }] });
      await expect.poll(() => published.get(uriOf(name))?.version, { timeout: 30_000, interval: 5 }).toBe(version);
      return findings(name);
    },
    close: (name) => connection.sendNotification('textDocument/didClose', { textDocument: { uri: uriOf(name) } }),
    applied: (name, edits) =>
      TextDocument.applyEdits(TextDocument.create('', '', 0, texts.get(name) ?? files[name]), edits),
  };
}

const eventually = (look) => expect.poll(look, { timeout: 30_000 });
const like = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

test('findings have the right columns with tabs, CRLF and other alphabets, under any spelling of a path', async () => {
  const { edit, at, uriOf } = await connect({});
  const text = '\ufeffROR 0, 3000\r\nGröße:\tMST\t7 // 𝛼\r\n';
  for (const name of ['my files/Maß #1.tmc', 'file:///c%3A/My%20Files/a.tmc', 'untitled:Untitled-1']) {
    expect(await edit(name, text)).toEqual(
      expect.arrayContaining(like(/^0:8-12 value-cut: .*turns left\nhelp: /, /^1:11-12 unknown-motor/)),
    );
    expect(await edit(name, '𝛼 Größe\r\nGröße: JA größe + 𝛼')).toEqual(like(/^0:0-2 not-tmcl/, /^1:18-20 syntax/));
    const [{ uri, range }] = await at('definition', name, 1, 12);
    expect([uri, spanOf(range)]).toEqual([uriOf(name), '1:0-5']);
  }
});

const SHARED = {
  'one/a.tmc': '#include ../lib/shared.inc\nFeed = 100\nMST 0\n',
  'two/b.tmc': '// tmcl: module TMCM-3110\nFeed = 200\n#include ../LIB/Shared.inc\nMST 0\n',
  'lib/shared.inc': 'SAP 4, 2, Feed\n',
  'own.tmc': 'Feed = 1\nSAP 4, 0, Feed\n',
  'one/a.test.yaml': 'program: a.tmc\ntests:\n  - steps: [{ expect: { speed: Feed } }]\n',
};

test('an include file is checked within each of its programs, with unsaved text', async () => {
  const { edit, findings, close, cwd } = await connect(SHARED);
  expect(await edit('lib/shared.inc')).toEqual(like(/^0:7-8 unknown-motor: .* \(in a.tmc\)/));
  expect(await edit('lib/shared.inc', 'SAP 4, 0, Fed\n')).toEqual([
    '0:10-13 unknown-name: "Fed" is not defined\nhelp: did you mean Feed?',
  ]);
  await eventually(() => findings('two/b.tmc')).toEqual(['2:9-26 unknown-name: shared.inc:1: "Fed" is not defined']);
  expect(await edit('one/a.tmc', '#include new.inc\n#include ../lib/shared.inc\n')).toEqual(
    like(/missing-include/, /Fed/),
  );
  await edit('one/new.inc', 'Fed = 5\n');
  await eventually(() => [findings('one/a.tmc'), findings('lib/shared.inc')]).toEqual([[], like(/\(in b.tmc\)/)]);

  await close('lib/shared.inc');
  await eventually(() => findings('two/b.tmc')).toEqual([]);
  writeFileSync(join(cwd, 'lib/shared.inc'), 'Changed on the disk');
  expect(await edit('one/a.tmc')).toEqual(like(/shared.inc:1: unknown mnemonic/));
});

test('an include file of no program gets only the checks of single lines, and one in C gets none', async () => {
  const { edit } = await connect({});
  expect(await edit('lone.inc', 'Go: ROR 0, Feed\nMST 0,\nRSUB')).toEqual(like(/^1:5-6 missing-value/));
  expect(await edit('table.inc', '#pragma once\nstatic int a[] = {\n1, 2,\n};\n')).toEqual([]);
});

test('the flags and the comments choose the module and the rig, and an unsaved rig counts', async () => {
  const files = { 'a.tmc': '// tmcl: rig a.rig.yaml\n#include b.inc\nMVP ABS, 4, 51200', 'lib/b.inc': '' };
  const { edit, at, findings } = await connect({ ...files, 'a.rig.yaml': 'module: TMCM-6110\n' }, ['-I', 'lib']);
  const hover = async () => (await at('hover', 'a.tmc', 2, 1)).contents.value.split('\n')[0];
  expect([await edit('a.tmc'), await hover()]).toEqual([[], 'move to a position, 1 rev']);
  await edit('a.rig.yaml', 'module: 6110\r\naxes:\r\n  4: { lead: 8mm }\r\n');
  expect(await hover()).toBe('move to a position, 8 mm');
  expect(await edit('a.rig.yaml', 'module: 6110\nled: 8mm\n')).toEqual(like(/^1:0-3 unknown-key/));
  await eventually(() => findings('a.tmc')).toEqual(like(/^0:0-23 unknown-key: a.rig.yaml:2:/));
  await edit('a.tmc', `// tmcl: module 6110\n${files['a.tmc']}`);
  expect(await edit('a.rig.yaml', 'axes:\n  4: { lead: 8mm }\n')).toEqual([]);

  const other = await connect({}, ['--module', 'none']);
  expect(await other.edit('a.tmc', '// tmcl: module 1180\nSAP 6, 4, 80')).toEqual([]);
  expect((await other.at('hover', 'a.tmc', 1, 1)).contents.value).toContain('Your module may differ');
});

test('test files are checked and completed, unless they belong to another tool', async () => {
  const { edit, at, applied } = await connect(SHARED);
  expect(await edit('one/a.test.yaml', SHARED['one/a.test.yaml'].replace('speed', 'sped'))).toEqual(
    like(/^2:\d+-\d+ .*did you mean "speed"/),
  );
  expect(await edit('alerts.test.yaml', 'rule_files: [a.yml]\n')).toEqual([]);
  await edit('b.rig.yaml', 'lead: 5mm\r\nswitches:\r\n  hy\r\n');
  const { textEdit } = (await at('completion', 'b.rig.yaml', 2, 4)).items.find(({ label }) => label === 'hysteresis');
  expect(applied('b.rig.yaml', [textEdit])).toBe('lead: 5mm\r\nswitches:\r\n  hysteresis: \r\n');
});

test('references and rename reach the programs that are not open, and tell of test files', async () => {
  const { edit, at, applied, uriOf, messages, cwd } = await connect(SHARED);
  await edit('one/a.tmc');
  const late = 'Feed = 3\n#include lib/shared.inc';
  writeFileSync(join(cwd, 'late.tmc'), late);
  const uses = await at('references', 'one/a.tmc', 1, 0, { context: { includeDeclaration: false } });
  expect(uses.map(({ uri, range }) => [uri, spanOf(range)])).toEqual([[uriOf('lib/shared.inc'), '0:10-14']]);
  expect(spanOf(await at('prepareRename', 'one/a.tmc', 1, 4))).toBe('1:0-4');
  await expect(at('prepareRename', 'one/a.tmc', 2, 1)).rejects.toThrow('Only a label or a constant');
  await expect(at('rename', 'one/a.tmc', 1, 0, { newName: 'a b' })).rejects.toThrow('not a name');
  const { changes } = await at('rename', 'one/a.tmc', 1, 0, { newName: 'Schnell' });
  const changed = ['one/a.tmc', 'two/b.tmc', 'lib/shared.inc'];
  expect(Object.keys(changes).sort()).toEqual([...changed, 'late.tmc'].map(uriOf).sort());
  for (const name of changed) expect(applied(name, changes[uriOf(name)])).toBe(SHARED[name].replace('Feed', 'Schnell'));
  expect(messages).toEqual(['Test files are not changed. Look for Feed in a.test.yaml.']);
  await edit('lib/shared.inc');
  expect((await at('definition', 'lib/shared.inc', 0, 11)).map(({ uri }) => uri).sort()).toEqual(
    ['one/a.tmc', 'two/b.tmc', 'late.tmc'].map(uriOf).sort(),
  );
});

test('completion, signatures, inlay hints, the outline and quick fixes', async () => {
  const { edit, at, ask, applied, uriOf } = await connect({});
  await edit('a.tmc', 'Go:\tSAP 4, 0, 1000\r\n\tSAP homing spe\r\n\tGAP APMaxCurrent, 0\r\n');
  const { items, isIncomplete } = await at('completion', 'a.tmc', 1, 15);
  expect([isIncomplete, items[0]]).toMatchObject([true, { label: 'reference search speed', filterText: 'homing spe' }]);
  expect(applied('a.tmc', [items[0].textEdit])).toContain('\tSAP 194, \r\n');
  expect(await at('signatureHelp', 'a.tmc', 0, 14)).toMatchObject({
    activeParameter: 2,
    signatures: [
      {
        label: 'SAP parameter, motor, value',
        parameters: [{}, {}, { documentation: expect.stringMatching(/^Maximum pos/) }],
      },
    ],
  });
  expect((await at('hover', 'a.tmc', 0, 15)).contents.value).toMatch(/^maximum positioning speed, 143 rpm/);
  expect(await ask('inlayHint', 'a.tmc', { range: ALL })).toMatchObject([
    { label: 'maximum positioning speed', position: { line: 0, character: 9 } },
  ]);
  expect(await ask('documentSymbol', 'a.tmc')).toMatchObject([
    { name: 'Go', range: { end: { line: 2, character: 20 } } },
  ]);
  const [fix, ...others] = await ask('codeAction', 'a.tmc', { range: ALL, context: { diagnostics: [] } });
  expect([fix.title, others]).toEqual(['Add #include TMCLParam.tmc', []]);
  expect(applied('a.tmc', fix.edit.changes[uriOf('a.tmc')])).toMatch(/^#include TMCLParam.tmc\r\nGo:\tSAP/);
});

test('a quantity in a shared file has a fix only if every program gives the same number', async () => {
  const program = (name) => `// tmcl: rig ${name}.rig.yaml\n#include move.inc`;
  const rigs = { 'a.rig.yaml': 'lead: 5mm', 'b.rig.yaml': 'lead: 4mm' };
  const { edit, ask } = await connect({ 'a.tmc': program('a'), 'b.tmc': program('b'), ...rigs });
  await edit('move.inc', 'MVP REL, 0, 5mm\nMVP REL, 0, 2rev');
  const fixes = await ask('codeAction', 'move.inc', { range: ALL, context: { diagnostics: [] } });
  expect(fixes.map(({ title }) => title)).toEqual(['Write 25600']);
  await edit('lone.inc', 'MVP REL, 0, 2rev');
  expect(await ask('codeAction', 'lone.inc', { range: ALL, context: { diagnostics: [] } })).toEqual([]);
});

test('no text and no position makes a request fail, and the server ends in order', async () => {
  const { edit, at, connection, done, messages } = await connect({ 'b.inc': '#include a.tmc\nB = A' });
  const words = [
    'SAP',
    'MVP ABS',
    'JC',
    'RAW',
    'A',
    'B:',
    '=',
    ',',
    '4',
    '5mm',
    '(',
    ' ',
    '\t',
    '\n',
    '\r',
    '\r\n',
    '\0',
    '\ud83d',
  ];
  const piece = fc.oneof(
    {
      weight: 9,
      arbitrary: fc.constantFrom(
        ...words,
        '//',
        ';',
        '#include b.inc\n',
        '#include ',
        '// tmcl: rig ',
        '// tmcl: module ',
      ),
    },
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  const methods = [
    'hover',
    'completion',
    'signatureHelp',
    'definition',
    'references',
    'documentSymbol',
    'inlayHint',
    'codeAction',
  ];
  const names = fc.constantFrom('a.tmc', 'a.tmc', 'b.inc', 'a.rig.yaml', 'a.test.yaml', 'a.bin', 'file://host/%zz');
  await fc.assert(
    fc.asyncProperty(
      names,
      fc.array(piece, { maxLength: 25, size: 'max' }),
      fc.nat(2),
      fc.nat(20),
      async (name, pieces, line, character) => {
        await edit(name, pieces.join(''));
        const params = { range: ALL, context: { diagnostics: [] } };
        if (name !== 'a.bin') await Promise.all(methods.map((method) => at(method, name, line, character, params)));
      },
    ),
    { numRuns: 100 },
  );
  expect([await at('hover', 'closed.tmc', 0, 0), messages]).toEqual([null, []]);
  await connection.sendRequest('shutdown');
  await connection.sendNotification('exit');
  expect(await done).toMatchObject({ code: 0, stderr: '' });
});

test('only their own commands load the two protocol libraries', async () => {
  const loads = async (args) => {
    const { stderr } = await tmcl(args, { env: { NODE_DEBUG: 'esm' } });
    return ['vscode-languageserver', '@vscode/debugadapter'].filter((name) => stderr.includes(name));
  };
  const calls = [
    ['lsp'],
    ['dap'],
    ['lsp', '--help'],
    ['lint', 'examples/first-move.tmc'],
    ['run', 'examples/first-move.tmc'],
  ];
  expect(await Promise.all(calls.map(loads))).toEqual([
    ['vscode-languageserver'],
    ['@vscode/debugadapter'],
    [],
    [],
    [],
  ]);
});

test('in a shared file, hover follows the program that is open', async () => {
  const program = (resolution) => `SAP 140, 0, ${resolution}\n#include move.inc`;
  const { edit, at } = await connect({ 'a.tmc': program(4), 'z.tmc': program(5), 'move.inc': 'MVP REL, 0, 6400' });
  for (const name of ['z.tmc', 'move.inc']) await edit(name);
  // 200 steps of 32 microsteps.
  expect((await at('hover', 'move.inc', 0, 1)).contents.value).toMatch(/^move by .*, 1 rev/);
});

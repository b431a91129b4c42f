// The extension's grammar, read by VS Code's own tokenizer, against the assembler's view of the same lines.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { highlightLine } from '../../../src/language/service/highlight.js';
import { INSTRUCTIONS } from '../../../src/protocol/instructions.js';
import { ROOT } from '../../../test/support/cli.js';
import { GRAMMAR } from '../scripts/grammar.js';

const SCOPES = {
  comment: 'comment.line.double-slash',
  label: 'entity.name.function.label',
  constant: 'variable.other.constant',
  mnemonic: 'keyword.control.mnemonic',
  keyword: 'support.type.keyword',
  function: 'support.function',
  name: 'variable.other.readwrite',
  number: 'constant.numeric',
  directive: 'keyword.control.directive',
  path: 'string.unquoted.path',
  invalid: 'invalid.illegal',
};

const HARD_LINES = [
  'Stop: MVP abs, 0, ABS(Stop) // go',
  'Größe : Zwei:\tjc Eq,Größe',
  'Mst = $1F * 0x1f + %101 - 1.5e-3 / .5 ^ 2x',
  'MVP Absolute, 0, 5mm',
  'MVPA1 ROR',
  '# include my lib/a.inc // why',
  'RAW 136, 1, 0, 0//STOP',
];

test('every instruction, every example and some hard lines get the colours that the assembler would give them', async () => {
  await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')));
  const registry = new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar: async () => GRAMMAR });
  const grammar = await registry.loadGrammar(GRAMMAR.scopeName);
  const examples = readdirSync(join(ROOT, 'examples')).filter((name) => name.endsWith('.tmc'));
  const lines = [
    ...HARD_LINES,
    ...INSTRUCTIONS.flatMap(({ mnemonic, operands }) =>
      Object.keys(operands[0]?.keywords ?? { 0: 0 }).map((first) => `${mnemonic} ${first}`),
    ),
    ...examples.flatMap((name) => readFileSync(join(ROOT, 'examples', name), 'utf8').split('\n')),
  ];
  let state = textmate.INITIAL;
  for (const line of lines) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const coloured = tokens
      .filter(({ scopes }) => scopes.length > 1 && !scopes[1].includes('operator'))
      .map(({ startIndex, endIndex, scopes }) => [line.slice(startIndex, endIndex), scopes.at(-1)]);
    const expected = highlightLine(line)
      .filter(({ kind }) => kind !== 'operator')
      .map(({ start, end, kind }) => [line.slice(start, end), `${SCOPES[kind]}.tmcl`]);
    expect(coloured, line).toEqual(expected);
  }
});

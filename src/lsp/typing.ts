// Help while a line is typed: completion, the operands of an instruction, and quick fixes.
import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  CompletionItemKind,
  type CompletionList,
  type SignatureHelp,
  type TextDocumentPositionParams,
  TextEdit,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { CompletionItem } from '../language/service/completion.js';
import { smallestChange } from '../language/service/line-edits.js';
import { operandHint } from '../language/service/operand-hint.js';
import { type QuickFix, quickFixes } from '../language/service/quick-fixes.js';
import { accept, suggest } from '../language/service/suggestions.js';
import { completeYaml, type Schema } from '../language/service/yaml-completion.js';
import type { Program } from './program.js';
import { rangeIn } from './ranges.js';
import { lineOf, type Source } from './source-at.js';
import type { Workspace } from './workspace.js';

const KINDS: Record<CompletionItem['kind'], CompletionItemKind> = {
  mnemonic: CompletionItemKind.Keyword,
  keyword: CompletionItemKind.EnumMember,
  label: CompletionItemKind.Reference,
  constant: CompletionItemKind.Constant,
  parameter: CompletionItemKind.Property,
  function: CompletionItemKind.Function,
  file: CompletionItemKind.File,
};

export function completion({ document, program }: Source, { position }: TextDocumentPositionParams): CompletionList {
  const { profile, assembly } = program;
  const line = lineOf(document, position.line);
  const end = Math.min(position.character, line.length);
  const { start = end, items = [], ranked = false } = suggest(profile, assembly, line, end) ?? {};
  return {
    isIncomplete: ranked,
    items: items.map((item, index) => {
      // The comment that the workbench adds is left out: the cursor would land behind it, and an inlay hint does its job.
      const accepted = accept(profile, line, start, end, item);
      return {
        label: item.label,
        kind: KINDS[item.kind],
        detail: item.detail,
        documentation: item.help,
        textEdit: TextEdit.replace(rangeIn(position.line, { start, end }), accepted.line.slice(start, accepted.offset)),
        // This keeps the editor from filtering and sorting again, which would lose "homing" for "reference search".
        ...(ranked && { filterText: line.slice(start, end) || item.label, sortText: String(index).padStart(5, '0') }),
      };
    }),
  };
}

export function yamlCompletion(
  document: TextDocument,
  schema: Schema,
  { position }: TextDocumentPositionParams,
): CompletionList {
  const text = document.getText();
  const offset = document.offsetAt(position);
  const head = text.slice(0, offset).replaceAll('\r\n', '\n');
  const { start, items } = completeYaml(schema, head + text.slice(offset).replaceAll('\r\n', '\n'), head.length);
  const range = { start: document.positionAt(offset - (head.length - start)), end: position };
  const colon = text[offset] === ':' ? '' : ': ';
  return {
    isIncomplete: false,
    items: items.map(({ label, kind, help }) => ({
      label,
      kind: kind === 'key' ? CompletionItemKind.Property : CompletionItemKind.Value,
      documentation: help,
      textEdit: TextEdit.replace(range, kind === 'key' ? label + colon : label),
    })),
  };
}

export function signatureHelp(
  { document, program }: Source,
  { position }: TextDocumentPositionParams,
): SignatureHelp | undefined {
  const line = lineOf(document, position.line);
  const hint = operandHint(
    program.profile,
    program.assembly.constants,
    line,
    Math.min(position.character, line.length),
  );
  if (!hint) return undefined;
  const { mnemonic, operands, present, meaning } = hint;
  const parameters = operands.map((label, index) => ({ label, ...(index === present && { documentation: meaning }) }));
  const label = `${mnemonic} ${operands.join(', ')}`;
  return { signatures: [{ label, parameters }], activeSignature: 0, activeParameter: present };
}

/** In a shared file, a fix is certain only if it is the same for every program: 5mm depends on the lead. */
export function codeActions(
  { document, programs, file }: Source,
  { range, context }: CodeActionParams,
  workspace: Workspace,
): CodeAction[] {
  if (context.only && !context.only.includes(CodeActionKind.QuickFix)) return [];
  const fixesOf = (program: Program): QuickFix[] =>
    quickFixes(program.profile, program.assembly, program.anyModule ? undefined : program.leadOf).filter(
      (fix) =>
        fix.file === workspace.nameIn(program, file) && fix.line > range.start.line && fix.line <= range.end.line + 1,
    );
  const [fixes = [], ...others] = programs.map(fixesOf);
  const lineEnd = document.getText().includes('\r\n') ? '\r\n' : '\n';
  return fixes
    .filter(({ edit }) => others.every((own) => own.some((other) => other.edit.text === edit.text)))
    .map(({ title, code, line, edit }) => {
      const { from, to, insert } = smallestChange(lineOf(document, edit.line - 1), edit.text);
      const change = TextEdit.replace(rangeIn(edit.line - 1, { start: from, end: to }), insert.replace('\n', lineEnd));
      return {
        title,
        kind: CodeActionKind.QuickFix,
        isPreferred: true,
        diagnostics: context.diagnostics.filter((found) => found.code === code && found.range.start.line === line - 1),
        edit: { changes: { [document.uri]: [change] } },
      };
    });
}

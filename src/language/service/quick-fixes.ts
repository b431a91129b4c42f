// Corrections that an editor can make with one key. A guess, such as the nearest name to a misspelled one, is none.
import type { Profile } from '../../profile/profile.js';
import type { Diagnostic, SourceLocation } from '../../text/diagnostic.js';
import { fileKind } from '../../text/file-kind.js';
import type { Assembly } from '../assembly.js';
import { encode } from '../encode.js';
import { STOCK_INCLUDES, stockIncludeWith } from '../stock-includes.js';
import { tmclEquivalent } from '../syntax/foreign-mnemonics.js';
import { Problems } from '../syntax/problems.js';
import { parseStatement, withMissingSpace } from '../syntax/statement.js';
import { nameKey } from '../syntax/tokens.js';
import { withoutThousandsPoints } from '../syntax/unexpected.js';
import { namesOf, type Translation } from '../translate.js';
import { outline } from './outline.js';
import { quantityFixes } from './quantities.js';
import type { LeadOf } from './scale.js';

/** The place and the code are those of the problem. */
export interface QuickFix extends SourceLocation {
  readonly code: string;
  readonly title: string;
  /** The new text of one line of the same file. It may be two lines. */
  readonly edit: { readonly line: number; readonly text: string };
}

/** A line with a problem, in three parts: before the marked text, that text, and after it. */
type Parts = readonly [before: string, marked: string, after: string];
type Correction = (parts: Parts, translation: Translation) => readonly [title: string, line: string] | undefined;

/** Those that mean the same in every assembler, and take the same operands. */
const SAME_MEANING: readonly string[] = ['JA', 'CSUB', 'RSUB', 'RETI'];

const mnemonic: Correction = ([before, word, after], { statements, symbols }) => {
  const key = nameKey(word);
  const isJumpedTo = (): boolean =>
    statements.some(({ text }) =>
      outline(text).operands.some(
        ({ slot, tokens }) => slot?.refersTo === 'address' && tokens.some((token) => nameKey(token.text) === key),
      ),
    );
  const isAlone = outline(after).code.length === 0;
  if (isAlone && !symbols.has(key) && isJumpedTo()) return ['Add the colon of the label', `${before}${word}:${after}`];
  const spaced = withMissingSpace(word);
  if (spaced) return [`Write ${spaced}`, before + spaced + after];
  const ours = tmclEquivalent(word) ?? '';
  return SAME_MEANING.includes(ours) ? [`Write ${ours}`, before + ours + after] : undefined;
};

const comma: Correction = ([before, marked, after]) => {
  // The mark is on a keyword that lacks the comma after it, or else on what follows the gap.
  const isKeyword = outline(before).code.length === 1;
  // In `MVP ABS, 1 000`, the gap may as well separate thousands.
  if (/(?<![\w$%.])[1-9]\d{0,2}\s$/.test(before) && /^\d{3}$/.test(marked)) return undefined;
  const line = isKeyword ? `${before}${marked},${after}` : `${before.trimEnd()}, ${marked}${after}`;
  return ['Add the comma', line];
};

const semicolon: Correction = ([before, marked, after]) => {
  if (marked !== ';') return undefined;
  const { code, labels, form, isConstant } = outline(after);
  if (code.length + labels.length === 0) return ['Remove the semicolon', before.trimEnd() + after];
  // What follows may be a second statement.
  const isStatement = form || isConstant || after.includes(';') || tmclEquivalent(code[0]?.text ?? '');
  return isStatement && before.trim() !== '' ? undefined : ['Begin the comment with //', `${before}//${after}`];
};

const CORRECTIONS: Readonly<Record<string, Correction>> = {
  'unknown-mnemonic': mnemonic,
  'missing-comma': comma,
  syntax: semicolon,
  'not-tmcl': semicolon,
  'comma-after-mnemonic': ([before, , after]) => ['Remove the comma', `${before.trimEnd()} ${after.trimStart()}`],
  'old-spelling': ([before, , after]) => ['Write REFSW', `${before}REFSW${after}`],
  'bad-number': ([before, marked, after]) => {
    const plain = withoutThousandsPoints(marked);
    return plain ? [`Write ${plain}`, before + plain + after] : undefined;
  },
  'unknown-directive': ([before, marked, after]) => {
    // A macro of several parts is put in as text, so `1 + 2` times 100 would be 201.
    const [, name, value] = (/define$/i.test(marked) && /^\s+(\w+)\s+(-?[\w$%.]+\s*(?:\/\/.*)?)$/s.exec(after)) || [];
    return name ? [`Write ${name} as a constant`, `${before}${name} = ${value}`] : undefined;
  },
};

function assembles(text: string, { symbols }: Translation): boolean {
  const problems = new Problems();
  encode(parseStatement({ file: '', line: 1, text, order: 0 }, problems), namesOf(symbols), problems);
  return !problems.failed;
}

function includeFix(
  name: string,
  file: string,
  translation: Translation,
): Pick<QuickFix, 'title' | 'edit'> | undefined {
  const stock = stockIncludeWith(nameKey(name));
  if (!stock || Object.keys(STOCK_INCLUDES[stock] ?? {}).some((own) => translation.symbols.has(nameKey(own))))
    return undefined;
  const first = translation.statements.find((statement) => statement.file === file);
  return { title: `Add #include ${stock}`, edit: { line: 1, text: `#include ${stock}\n${first?.text}` } };
}

function fixOf(problem: Diagnostic, translation: Translation): QuickFix | undefined {
  const { code, file, line, column = 1, length = 0, source } = problem;
  if (file === undefined || line === undefined || source === undefined) return undefined;
  const [start, end] = [column - 1, column - 1 + length];
  const place = { code, file, line, column, length };
  if (code === 'unknown-name') {
    const fix = includeFix(source.slice(start, end), file, translation);
    return fix && { ...place, ...fix };
  }
  const parts: Parts = [source.slice(0, start), source.slice(start, end), source.slice(end)];
  const [title, text] = CORRECTIONS[code]?.(parts, translation) ?? [];
  // A line that is still wrong shows that the mistake was another one.
  if (title === undefined || text === undefined || !assembles(text, translation)) return undefined;
  return { ...place, title, edit: { line, text } };
}

/** A quantity such as `5mm` gets no fix where the machine is not known: without `leadOf`, or in a lone include file. */
export function quickFixes(profile: Profile, assembly: Assembly, leadOf: LeadOf | undefined): QuickFix[] {
  const { translation } = assembly;
  if (!translation) return [];
  const knowsMachine = leadOf && fileKind(assembly.files[0] ?? '') !== 'include';
  const ofQuantities = (knowsMachine ? quantityFixes(profile, assembly, leadOf) : []).map(({ fixed, ...fix }) => ({
    ...fix,
    code: 'bad-number',
    edit: { line: fix.line, text: fixed },
  }));
  return [...ofQuantities, ...translation.diagnostics.flatMap((problem) => fixOf(problem, translation) ?? [])];
}

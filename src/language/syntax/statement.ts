// Parses one line. Nothing is reserved: what a word is follows from where it stands.
import { INSTRUCTIONS, type InstructionSpec, instructionNamed } from '../../protocol/instructions.js';
import { type Expression, ExpressionParser } from './expression.js';
import { tmclEquivalent } from './foreign-mnemonics.js';
import { didYouMean, Mistake, type Problems, quote, type SourceLine, type Warn } from './problems.js';
import { nameKey, type Span, type Token, tokenize } from './tokens.js';
import { badNumber, notTmcl, unexpected } from './unexpected.js';
import { mayEndInUnit, quantityMistake, quantityOf, type WrittenQuantity } from './written-quantity.js';

/** Our own statement, for a cell that has no mnemonic form. */
export const RAW = 'RAW';

export type Form = InstructionSpec | typeof RAW;

/**
 * The parts that a mistake left unread are undefined: the line still takes its address, or defines its name.
 * `quantity` is set where the mistake is a value with a unit.
 */
export type Body =
  | (Span & { kind: 'instruction'; form?: Form; operands?: readonly Expression[]; quantity?: WrittenQuantity })
  | (Span & { kind: 'constant'; name: Token; value?: Expression; quantity?: WrittenQuantity })
  | (Span & { kind: 'include'; name: string });

export interface Statement extends SourceLine {
  readonly labels: readonly Token[];
  readonly body?: Body;
  readonly comment?: Token;
}

export function formNamed(mnemonic: string): Form | undefined {
  return nameKey(mnemonic) === RAW ? RAW : instructionNamed(mnemonic);
}

/** The labels that a line starts with. Each is two tokens, with its colon. */
export function labelsIn(tokens: readonly Token[]): Token[] {
  const labels: Token[] = [];
  for (let i = 0; tokens[i]?.kind === 'name' && tokens[i + 1]?.text === ':'; i += 2) labels.push(tokens[i] as Token);
  return labels.slice();
}

/** Such as `ROR 0` for `ROR0`. */
export function withMissingSpace(word: string): string | undefined {
  const [, mnemonic = '', number] = /^([a-z]+)(\d+)$/i.exec(word) ?? [];
  return instructionNamed(mnemonic) && `${mnemonic} ${number}`;
}

function formOf(mnemonic: Token, alone: boolean): Form {
  const form = formNamed(mnemonic.text);
  if (form) return form;
  const help = (): string => {
    const equivalent = tmclEquivalent(mnemonic.text);
    // A word alone on its line, such as `Loop` or `End`, may as well be a label that lacks its colon.
    if (equivalent) return `did you mean ${equivalent}?${alone ? ' A label ends with a colon' : ''}`;
    const spaced = withMissingSpace(mnemonic.text);
    if (spaced) return `did you mean ${spaced}?`;
    const known = INSTRUCTIONS.map((spec) => spec.mnemonic);
    const otherwise = alone ? 'a label ends with a colon' : 'if this line is not code, put // before it';
    return didYouMean(mnemonic.text, [...known, RAW]) ?? otherwise;
  };
  throw new Mistake(mnemonic, 'unknown-mnemonic', `unknown mnemonic ${quote(mnemonic.text)}`, help);
}

function leftOver(token: Token, wanted: 'comma' | 'operator'): Mistake {
  if (token.text.startsWith('%') && !/^%[01]+$/.test(token.text)) return badNumber(token);
  if (token.kind !== 'name' && token.kind !== 'number' && token.text !== '(') return unexpected(token);
  if (wanted === 'operator') return new Mistake(token, 'syntax', `an operator is missing before ${quote(token.text)}`);
  const help = instructionNamed(token.text) ? 'each instruction needs a line of its own' : 'commas separate operands';
  return new Mistake(token, 'missing-comma', `a comma is missing before ${quote(token.text)}`, help);
}

function parseOperands(tokens: readonly Token[], warn: Warn): Expression[] {
  const parser = new ExpressionParser(tokens, 1, warn);
  const comma = parser.take(',');
  if (comma)
    throw new Mistake(comma, 'comma-after-mnemonic', 'remove the comma after the instruction name', 'remove it');
  const operands: Expression[] = [];
  if (!parser.next) return operands;
  do operands.push(parser.expression());
  while (parser.take(','));
  if (parser.next) throw leftOver(parser.next, 'comma');
  return operands.slice();
}

function parseValue(tokens: readonly Token[], warn: Warn): Expression {
  const parser = new ExpressionParser(tokens, 2, warn);
  const value = parser.expression();
  if (parser.next?.text === ',') {
    throw new Mistake(
      parser.next,
      'syntax',
      'a constant has one value',
      'write a fraction with a decimal point, as in 2.5',
    );
  }
  if (parser.next) throw leftOver(parser.next, 'operator');
  return value;
}

const NO_CONDITIONS = 'there is no conditional assembly';
const FOREIGN_DIRECTIVES = new Map([
  ['MODULE', "it belongs to the vendor's scripts for the PC (.tpc), which do not run on a module"],
  ['DEFINE', 'write a constant as Name = value'],
  ...['IF', 'IFDEF', 'IFNDEF', 'ELSE', 'ENDIF'].map((word) => [word, NO_CONDITIONS] as const),
]);

function parseDirective(directive: Token, text: string, end: number): Body {
  const word = directive.text.slice(1).trim();
  if (nameKey(word) !== 'INCLUDE') {
    const reason = FOREIGN_DIRECTIVES.get(nameKey(word));
    if (reason) throw new Mistake(directive, 'unknown-directive', `#${word} is not supported: ${reason}`);
    const help = didYouMean(`#${word}`, ['#include']) ?? 'the only directive is #include; a comment starts with //';
    throw new Mistake(directive, 'unknown-directive', `unknown directive ${quote(`#${word}`)}`, help);
  }
  const written = text.slice(directive.end, end).trimStart();
  const name = written.replace(/^["'<“„‘](.*)["'>”“’]$/s, '$1').trim();
  if (name === '') throw new Mistake(directive, 'syntax', '#include needs the name of a file');
  return { kind: 'include', name: name.replaceAll('\\', '/'), start: end - written.length, end };
}

/** The tokens of an instruction's value operand. None if it has no such operand, or the commas do not fit. */
function valueTokens(form: Form, tokens: readonly Token[]): readonly Token[] {
  if (form === RAW || form.operands.at(-1)?.field !== 'value') return [];
  const commas = tokens.filter(({ text }) => text === ',');
  if (commas.length !== form.operands.length - 1) return [];
  return tokens.slice(Math.max(1, tokens.findLastIndex(({ text }) => text === ',') + 1));
}

function parseBody(line: SourceLine, tokens: readonly Token[], problems: Problems): Body | undefined {
  const [first, second] = tokens;
  if (!first) return undefined;
  const span = { start: first.start, end: (tokens.at(-1) ?? first).end };
  if (first.kind === 'directive') return problems.attempt(line, () => parseDirective(first, line.text, span.end));
  if (first.kind !== 'name') {
    problems.add(line, notTmcl(first));
    return undefined;
  }
  if (second?.text === '=') {
    const quantity = quantityOf(tokens.slice(2));
    if (quantity) {
      problems.add(line, quantityMistake(quantity));
      return { kind: 'constant', name: first, quantity, ...span };
    }
    const value = problems.attempt(line, (warn) => parseValue(tokens, warn));
    return { kind: 'constant', name: first, value, ...span };
  }
  const form = problems.attempt(line, () => formOf(first, !second));
  const quantity = form && mayEndInUnit(tokens) ? quantityOf(valueTokens(form, tokens)) : undefined;
  if (quantity) {
    problems.add(line, quantityMistake(quantity));
    return { kind: 'instruction', form, quantity, ...span };
  }
  const operands = form && problems.attempt(line, (warn) => parseOperands(tokens, warn));
  return { kind: 'instruction', form, operands, start: span.start, end: span.end };
}

export function parseStatement(line: SourceLine, problems: Problems): Statement {
  const tokens = tokenize(line.text);
  const comment = tokens.at(-1)?.kind === 'comment' ? tokens.pop() : undefined;
  const labels = labelsIn(tokens);
  const body = parseBody(line, tokens.slice(labels.length * 2), problems);
  return { file: line.file, line: line.line, text: line.text, order: line.order, labels, body, comment };
}

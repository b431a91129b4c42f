// Completion as an editor shows it: parameters found by words and in order, and the line that accepting one leaves.
import type { Profile } from '../../profile/profile.js';
import { Opcode } from '../../protocol/instructions.js';
import type { Assembly } from '../assembly.js';
import { slotsOf } from '../encode.js';
import { RAW } from '../syntax/statement.js';
import { type Completion, type CompletionItem, complete } from './completion.js';
import { withRemark } from './line-edits.js';
import { operandChoices } from './operand-choices.js';
import { outline } from './outline.js';
import { rankParameters } from './parameter-search.js';
import { variableNames } from './variables.js';

export interface Suggestions extends Completion {
  /** True if the items are those that match the typed text, in order. Otherwise the editor filters and sorts them. */
  readonly ranked: boolean;
}

const READS: readonly number[] = [Opcode.GAP, Opcode.GAPX, Opcode.GGP];

/** As `complete`, but a parameter may be searched for with several words. */
export function suggest(profile: Profile, assembly: Assembly, line: string, offset: number): Suggestions | undefined {
  const { form, code, comment, operands } = outline(line.slice(0, offset));
  const { slot, tokens = [] } = operands.at(-1) ?? {};
  const isAxis = slot?.refersTo === 'axisParameter';
  const searches =
    (isAxis || slot?.refersTo === 'globalParameter') &&
    !comment &&
    code[0]?.end !== offset &&
    tokens.every(({ kind }, index) => kind === 'name' || (kind === 'number' && index > 0));
  if (!searches || !form || form === RAW) {
    const found = complete(profile, assembly, line, offset);
    return found && { ...found, ranked: false };
  }
  const start = tokens[0]?.start ?? offset;
  const typed = line.slice(start, offset);
  const { items = [] } = complete(profile, assembly, line.slice(0, start) + line.slice(offset), start) ?? {};
  const specs = isAxis ? profile.axisParameters : profile.globalParameters;
  const parameters = rankParameters(specs, typed, READS.includes(form.opcode) ? 'read' : 'set').flatMap(({ title }) =>
    items.filter(({ kind, label }) => kind === 'parameter' && label === title),
  );
  const fits = (name: string): boolean =>
    !isAxis || specs.some(({ number }) => number === assembly.constants.get(name));
  const constants = items.filter(
    ({ kind, label }) => kind === 'constant' && label.toLowerCase().includes(typed.toLowerCase()) && fits(label),
  );
  // In a program, most global parameters are its own variables.
  const variables = new Set(isAxis ? [] : variableNames(assembly).values());
  const comesFirst = ({ label }: CompletionItem): boolean =>
    variables.has(label) || (!isAxis && typed !== '' && label.toLowerCase().startsWith(typed.toLowerCase()));
  const ordered = [...constants.filter(comesFirst), ...parameters, ...constants.filter((item) => !comesFirst(item))];
  return { start, items: ordered, ranked: true };
}

/**
 * The line after `item` has replaced the text from `start` to `end`, and the offset at which typing goes on.
 * A number that was chosen by its name keeps that name as a comment.
 */
export function accept(
  profile: Profile,
  line: string,
  start: number,
  end: number,
  item: CompletionItem,
): { line: string; offset: number } {
  const head = line.slice(0, start) + item.insert;
  const plain = { line: head + line.slice(end), offset: head.length };
  const { form, operands } = outline(plain.line);
  const refersTo = outline(line.slice(0, start)).operands.at(-1)?.slot?.refersTo;
  if (item.kind !== 'parameter' || refersTo === 'bank' || !form || form === RAW) return plain;
  const goesOn = operands.length < slotsOf(form).length && outline(head).operands.length === operands.length;
  const comma = goesOn ? ', ' : '';
  const titles = operandChoices(profile, form.opcode, refersTo).map(({ title }) => title);
  return { line: withRemark(head + comma + line.slice(end), item.label, titles), offset: head.length + comma.length };
}

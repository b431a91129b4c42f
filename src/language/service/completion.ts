// What can be typed next. The editor filters the items by their labels.
import { MASTER_INTERRUPT } from '../../profile/interrupts.js';
import type { Profile } from '../../profile/profile.js';
import { Opcode } from '../../protocol/instructions.js';
import type { Assembly } from '../assembly.js';
import { type Slot, usageOf } from '../encode.js';
import { STORES, WRITES } from '../module-checks.js';
import { STOCK_INCLUDES } from '../stock-includes.js';
import { FUNCTIONS } from '../syntax/functions.js';
import { RAW } from '../syntax/statement.js';
import { keywordHelp } from './keywords.js';
import { operandChoices } from './operand-choices.js';
import { outline } from './outline.js';
import { variableNames } from './variables.js';

export interface CompletionItem {
  /** What is shown, and matched against what has been typed. */
  readonly label: string;
  /** What replaces the typed word. The language has no names for parameters, so for one this is its number. */
  readonly insert: string;
  readonly kind: 'mnemonic' | 'keyword' | 'label' | 'constant' | 'parameter' | 'function' | 'file';
  readonly detail: string;
  readonly help?: string;
}

export interface Completion {
  /** The offset in the line of the word that is being typed. */
  readonly start: number;
  readonly items: readonly CompletionItem[];
}

const word = (label: string, kind: CompletionItem['kind'], detail: string, help?: string): CompletionItem => ({
  label,
  insert: label,
  kind,
  detail,
  help,
});

/** Instructions that the module lacks are not offered. */
const mnemonics = (profile: Profile): CompletionItem[] => [
  ...profile.instructions.map((spec) => word(spec.mnemonic, 'mnemonic', usageOf(spec), spec.help)),
  word(RAW, 'mnemonic', usageOf(RAW), 'An instruction given as its four numbers'),
];

/** The numbers that this instruction accepts. With `withBank`, the bank that belongs to the number comes along. */
function numbers(profile: Profile, { refersTo }: Slot, opcode: number, withBank: boolean): CompletionItem[] {
  return operandChoices(profile, opcode, refersTo).flatMap(({ number, title, bank, access = 'RWE', help }) => {
    if (STORES.includes(opcode) ? access !== 'RWE' : access === 'R' && WRITES.includes(opcode)) return [];
    if (opcode === Opcode.VECT && number === MASTER_INTERRUPT) return [];
    const insert = withBank && bank !== undefined ? `${number}, ${bank}` : `${number}`;
    return { ...word(title, 'parameter', insert, help), insert };
  });
}

function constants(assembly: Assembly | undefined): CompletionItem[] {
  if (!assembly) return [];
  const variables = new Set(variableNames(assembly).values());
  return Array.from(assembly.constants, ([name, value]) =>
    word(name, 'constant', variables.has(name) ? `user variable ${value}` : `= ${value}`),
  );
}

/** `line` may be newer than `assembly`, which gives the names. Undefined where there is nothing to offer. */
export function complete(
  profile: Profile,
  assembly: Assembly | undefined,
  line: string,
  offset: number,
): Completion | undefined {
  const { code, comment, isConstant, form, operands } = outline(line.slice(0, offset));
  const [first, second] = code;
  const last = code.at(-1);
  const typing = last?.end === offset && last.kind !== 'symbol' ? last : undefined;
  const start = typing?.start ?? offset;
  if (comment) return undefined;
  if (first?.kind === 'directive') {
    if (first === typing) return { start, items: [word('#include', 'keyword', 'file')] };
    const items = Object.keys(STOCK_INCLUDES).map((name) => word(name, 'file', 'built in'));
    return { start: second?.start ?? offset, items };
  }
  if (typing && typing.kind !== 'name') return undefined;
  if (first === typing) return { start, items: mnemonics(profile) };

  const { slot, tokens = [] } = operands.at(-1) ?? {};
  const before = tokens.filter((token) => token !== typing).at(-1);
  if ((!slot && !isConstant) || (before && (before.kind !== 'symbol' || before.text === ')'))) return undefined;
  const keywords = slot?.keywords;
  if (keywords && !before) {
    return { start, items: Object.keys(keywords).map((name) => word(name, 'keyword', keywordHelp(keywords, name))) };
  }
  if (slot?.refersTo === 'address') {
    const items = Array.from(assembly?.labels ?? [], ([name, address]) => word(name, 'label', `address ${address}`));
    return { start, items };
  }
  const isLast = !outline(line).operands[operands.length];
  const byName = slot && form && form !== RAW && !before ? numbers(profile, slot, form.opcode, isLast) : [];
  const computes = isConstant || before || slot?.field === 'value';
  const functions = computes ? Array.from(FUNCTIONS, ([name, { help }]) => word(name, 'function', help)) : [];
  return { start, items: [...constants(assembly), ...byName, ...functions] };
}

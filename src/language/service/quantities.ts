// Quantities such as `5mm` in commands and programs: the number that each stands for, and how to write that number.
import type { Profile } from '../../profile/profile.js';
import type { Scale } from '../../profile/units.js';
import { type Instruction, instruction, MOTOR_FROM_X, Opcode } from '../../protocol/instructions.js';
import type { Diagnostic, SourceLocation } from '../../text/diagnostic.js';
import { InputError } from '../../text/input-error.js';
import type { Assembly } from '../assembly.js';
import { operandOf } from '../encode.js';
import { AXIS_PARAMETER_WRITES } from '../flow/settings.js';
import { MAX_SHOWN } from '../limits.js';
import { type Constants, parseCommand } from '../parse-command.js';
import { locate, Problems } from '../syntax/problems.js';
import { parseStatement, RAW, type Statement } from '../syntax/statement.js';
import type { Span } from '../syntax/tokens.js';
import { PLAIN_NUMBER, type WrittenQuantity } from '../syntax/written-quantity.js';
import type { Translation } from '../translate.js';
import { type InternalNumber, internalNumber, measureOf } from './internal-units.js';
import { withRemark } from './line-edits.js';
import { describeScale, type LeadOf, type ScaleInUse, scalesOf, settingsBehind } from './scale.js';

/** The place is that of the quantity. */
export interface QuantityFix extends SourceLocation {
  /** Such as `Write 12800`. */
  readonly title: string;
  /** The whole line with the number in it, and the quantity as a comment. */
  readonly fixed: string;
}

/** Without a number, `help` says why there is none. */
interface Outcome {
  readonly number?: InternalNumber;
  readonly help: string;
}

/** An instruction that takes a quantity as its value, written there or in a constant. */
interface Use {
  readonly written: Statement;
  readonly address: number;
  readonly cell: Instruction;
}

const HIDING_ERRORS: readonly string[] = ['missing-include', 'missing-rig', 'unknown-module', 'conflicting-comments'];

const quantityIn = ({ body }: Statement): WrittenQuantity | undefined =>
  body?.kind === 'include' ? undefined : body?.quantity;

const replaced = (text: string, { start, end }: Span, number: number): string =>
  `${text.slice(0, start)}${number}${text.slice(end)}`;

/** The axis whose settings give the value its size. Undefined where they are not known. */
function axisOf(profile: Profile, { opcode, motor }: Instruction): number | undefined {
  if (MOTOR_FROM_X[opcode]) return profile.axes === 1 ? 0 : undefined;
  return profile.axisProfiles[motor]?.hasDriver ? motor : undefined;
}

/**
 * A direct command with its quantity replaced by the internal number, or the same text if it has none. Throws an
 * InputError if the quantity cannot be converted. A unit anywhere else stays, and `parseCommand` refuses it.
 */
export function withInternalUnits(
  profile: Profile,
  commandText: string,
  constants: Constants,
  scaleOf: (axis: number) => Scale | undefined,
): string {
  const quantity = quantityIn(parseStatement({ file: '', line: 1, text: commandText, order: 0 }, new Problems()));
  if (!quantity) return commandText;
  const cell = parseCommand(replaced(commandText, quantity, 0), constants);
  const axis = axisOf(profile, cell);
  const scale = axis === undefined ? undefined : scaleOf(axis);
  return replaced(commandText, quantity, internalNumber(profile, measureOf(profile, cell), quantity, scale).value);
}

/** The statements with the quantities in this instruction's value, each with the place of that value. */
function sourcesOfValue({ symbols }: Translation, statement: Statement): [Statement, Span][] {
  const own = quantityIn(statement);
  if (own) return [[statement, own]];
  const operand = operandOf(statement, 'value');
  if (!operand) return [];
  const sources = new Set<Statement>();
  // A constant may be calculated from others. A set visits what is added to it.
  const expressions = new Set([operand]);
  for (const { steps } of expressions) {
    for (const step of steps) {
      const constant = step.kind === 'name' ? symbols.get(step.key) : undefined;
      const body = constant?.statement.body;
      if (constant?.kind !== 'constant' || constant.value !== undefined || body?.kind !== 'constant') continue;
      if (body.quantity) sources.add(constant.statement);
      else if (body.value) expressions.add(body.value);
    }
  }
  return Array.from(sources, (source) => [source, operand]);
}

function usesOfQuantities(assembly: Assembly, translation: Translation): Use[] {
  const found = translation.cells.flatMap(({ statement, instruction }, address) =>
    instruction ? [] : sourcesOfValue(translation, statement).map((source) => ({ statement, address, source })),
  );
  return found.slice(0, MAX_SHOWN).flatMap(({ statement: { text, body }, address, source: [written, span] }) => {
    // A constant has a number only if all its uses agree, so all must be seen.
    if (found.length > MAX_SHOWN && written.body?.kind === 'constant') return [];
    try {
      return [{ written, address, cell: parseCommand(replaced(text, span, 0).slice(body?.start), assembly.constants) }];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

/** Whether an error may hide the module, or a line that sets the microsteps or a divisor. */
function hidesSettings({ cells, diagnostics }: Translation, uses: readonly Use[]): boolean {
  const maySet = ({ body }: Statement): boolean =>
    body?.kind === 'instruction' &&
    (!body.form || body.form === RAW || AXIS_PARAMETER_WRITES.includes(body.form.opcode));
  return (
    diagnostics.some(({ code }) => HIDING_ERRORS.includes(code)) ||
    cells.some(
      ({ statement, instruction }, address) =>
        !instruction && maySet(statement) && !uses.some((use) => use.address === address),
    )
  );
}

function outcomeOf(cell: Instruction, quantity: WrittenQuantity, inUse: ScaleInUse, isInDoubt: boolean): Outcome {
  const { profile } = inUse;
  const measure = measureOf(profile, cell);
  if (isInDoubt && measure && quantity.dimension !== 'time')
    return { help: 'the number may depend on a line that has another error; correct that line first' };
  const varying = settingsBehind(measure?.unit).find((name) => inUse.varying.has(name));
  if (varying) {
    return { help: `the number depends on the ${profile.parameter(varying).title}, which this program changes` };
  }
  try {
    const scale = axisOf(profile, cell) === undefined ? undefined : inUse.scale;
    const number = internalNumber(profile, measure, quantity, scale);
    const settings = describeScale(measure?.unit, inUse);
    return { number, help: `write ${number.value}${settings ? `. That is correct for ${settings}` : ''}` };
  } catch (error) {
    if (error instanceof InputError) return { help: error.message };
    throw error;
  }
}

function outcomesOf(profile: Profile, assembly: Assembly, leadOf: LeadOf): [Statement, WrittenQuantity, Outcome][] {
  const { translation } = assembly;
  if (assembly.ok || !translation) return [];
  const uses = usesOfQuantities(assembly, translation);
  // A line with an error is taken as one that changes nothing.
  const instructions = translation.cells.map((cell) => cell.instruction ?? instruction(Opcode.CLE));
  for (const { address, cell } of uses) if (measureOf(profile, cell)) instructions[address] = cell;
  const isInDoubt = hidesSettings(translation, uses);
  const scaleAt = scalesOf(profile, instructions, leadOf);
  const outcomes = new Map<Statement, [Statement, WrittenQuantity, Outcome]>();
  for (const use of uses) {
    const quantity = quantityIn(use.written) as WrittenQuantity;
    // A COMP with a constant says nothing about its size, so the other uses decide.
    if (use.written.body?.kind === 'constant' && !measureOf(profile, use.cell)) continue;
    const earlier = outcomes.get(use.written)?.[2];
    if (earlier && !earlier.number) continue;
    let outcome = outcomeOf(use.cell, quantity, scaleAt(use.address), isInDoubt);
    if (earlier?.number && outcome.number && earlier.number.value !== outcome.number.value) {
      outcome = {
        help: `${quantity.text} is ${earlier.number.words} in one place, and ${outcome.number.words} in another`,
      };
    }
    outcomes.set(use.written, [use.written, quantity, outcome]);
  }
  return [...outcomes.values()];
}

/** Gives each diagnostic about a quantity the number that is meant, or the reason why that is not known. */
export function explainQuantities(
  profile: Profile,
  assembly: Assembly,
  diagnostics: readonly Diagnostic[],
  leadOf: LeadOf,
): Diagnostic[] {
  const isAboutQuantity = ({ message }: Diagnostic): boolean => message.startsWith(PLAIN_NUMBER);
  const outcomes = diagnostics.some(isAboutQuantity) ? outcomesOf(profile, assembly, leadOf) : [];
  return diagnostics.map((diagnostic) => {
    const found = outcomes.find(([{ file, line }]) => file === diagnostic.file && line === diagnostic.line);
    if (!found || !isAboutQuantity(diagnostic)) return diagnostic;
    const [, { text }, { number, help }] = found;
    return { ...diagnostic, message: number ? `${PLAIN_NUMBER}: ${text} is ${number.words} here` : PLAIN_NUMBER, help };
  });
}

/** One for each quantity whose number is known. */
export function quantityFixes(profile: Profile, assembly: Assembly, leadOf: LeadOf): QuantityFix[] {
  return outcomesOf(profile, assembly, leadOf).flatMap(([statement, quantity, { number }]) => {
    if (!number) return [];
    const fixed = withRemark(replaced(statement.text, quantity, number.value), quantity.text);
    return [{ ...locate(statement, quantity), title: `Write ${number.value}`, fixed }];
  });
}

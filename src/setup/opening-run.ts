// The opening run of a program: what it executes, one instruction after another, before it moves an axis or decides.
import { operandOf } from '../language/encode.js';
import { evaluate } from '../language/evaluate.js';
import { lookUpIn } from '../language/symbols.js';
import { Mistake } from '../language/syntax/problems.js';
import { RAW, type Statement } from '../language/syntax/statement.js';
import type { Translation } from '../language/translate.js';
import { AxisParam } from '../profile/axis-parameters.js';
import { MAX_AXES } from '../profile/family.js';
import { type InstructionSpec, Opcode } from '../protocol/instructions.js';

/** A SAP. A field is undefined where it has a mistake, or a name from a file that was not read. */
export interface SettingLine {
  statement: Statement;
  parameter?: number;
  axis?: number;
  value?: number;
}

/** Where new lines go: beside a line, or at the end of a text that has no instruction yet. */
export type Place = { side: 'after' | 'beforeLabels' | 'afterLabels'; statement: Statement } | { side: 'end' };

export interface OpeningRun {
  /** In the order of execution. */
  settings: SettingLine[];
  /** It is passed once, after the settings above and before any loop. */
  place: Place;
}

// biome-ignore format: a table
const MOVES: readonly number[] = [Opcode.ROR, Opcode.ROL, Opcode.MVP, Opcode.RFS, Opcode.MVPA, Opcode.ROLA, Opcode.RORA];
// biome-ignore format: a table
const ENDS_THE_RUN: readonly number[] = [
  Opcode.JC, Opcode.CSUB, Opcode.RSUB, Opcode.RETI, Opcode.STOP, Opcode.RST, Opcode.DJNZ, Opcode.CALL,
  Opcode.MVPXA, Opcode.ROLXA, Opcode.RORXA,
];

function specOf({ body }: Statement): InstructionSpec | undefined {
  return body?.kind === 'instruction' && body.form !== RAW ? body.form : undefined;
}

/** One operand can be known while another one of its line is not. */
function operand(
  { symbols }: Translation,
  statement: Statement,
  field: 'type' | 'motor' | 'value',
): number | undefined {
  const expression = operandOf(statement, field);
  try {
    const value = expression && evaluate(expression, lookUpIn(symbols), () => {});
    return value === undefined ? undefined : Math.round(value);
  } catch (error) {
    if (error instanceof Mistake) return undefined;
    throw error;
  }
}

/** Every instruction that names an address, with that address. */
export function jumpsOf(translation: Translation): { statement: Statement; target?: number }[] {
  return translation.cells
    .filter(({ statement }) => specOf(statement)?.operands.some(({ refersTo }) => refersTo === 'address'))
    .map(({ statement }) => ({ statement, target: operand(translation, statement, 'value') }));
}

function mayMove(translation: Translation, statement: Statement, axis: number): boolean {
  const opcode = specOf(statement)?.opcode ?? -1;
  const parameter =
    opcode === Opcode.SAP || opcode === Opcode.AAP ? operand(translation, statement, 'type') : undefined;
  const setsTarget = parameter === AxisParam.targetPosition || parameter === AxisParam.targetSpeed;
  // A target of 0 is part of the usual way to set the position to 0.
  if (!MOVES.includes(opcode) && !(setsTarget && operand(translation, statement, 'value') !== 0)) return false;
  const motor = operand(translation, statement, 'motor') ?? axis;
  return motor === axis || motor >= MAX_AXES;
}

/** The addresses in the order of execution. It follows JA, and a CSUB to a subroutine that neither moves nor decides. */
function walk(translation: Translation, axis: number, start: number, isCalled = false): number[] {
  const addresses = new Set<number>();
  for (let address: number | undefined = start; address !== undefined && !addresses.has(address); ) {
    const statement: Statement | undefined = translation.cells[address]?.statement;
    if (!statement) break;
    addresses.add(address);
    const opcode: number = specOf(statement)?.opcode ?? -1;
    const target: number | undefined = operand(translation, statement, 'value');
    if (opcode === Opcode.CSUB && !isCalled && target !== undefined) {
      const called = walk(translation, axis, target, true);
      const last = translation.cells[called.at(-1) ?? -1];
      if (!last || specOf(last.statement)?.opcode !== Opcode.RSUB) break;
      for (const inside of called) addresses.add(inside);
    } else if (ENDS_THE_RUN.includes(opcode) || mayMove(translation, statement, axis)) break;
    address = opcode === Opcode.JA ? target : address + 1;
  }
  return [...addresses];
}

/** Above the labels of address 0 too, which may be on lines of their own. */
export function beforeFirstInstruction({ statements }: Translation): Place {
  const statement = statements.find(({ labels, body }) => labels.length > 0 || body?.kind === 'instruction');
  return statement ? { side: 'beforeLabels', statement } : { side: 'end' };
}

export function findOpeningRun(translation: Translation, axis: number): OpeningRun {
  const addresses = walk(translation, axis, 0);
  const statements = addresses.map((address) => translation.cells[address]?.statement as Statement);
  const isA = (opcode: number, statement?: Statement): boolean => !!statement && specOf(statement)?.opcode === opcode;
  const settings = statements
    .filter((statement) => isA(Opcode.SAP, statement))
    .map((statement) => ({
      statement,
      parameter: operand(translation, statement, 'type'),
      axis: operand(translation, statement, 'motor'),
      value: operand(translation, statement, 'value'),
    }));

  // Any jump into the run, other than the one by which the run got there, may be the end of a loop.
  const jumps = jumpsOf(translation);
  const loopStart = addresses.findIndex((address, i) =>
    jumps.some(({ statement, target }) => target === address && statement !== statements[i - 1]),
  );
  const once = loopStart < 0 ? statements : statements.slice(0, loopStart);
  const anchors = settings.filter(({ statement }) => once.includes(statement));
  const anchor = anchors.findLast((line) => (line.axis ?? axis) === axis) ?? anchors.at(-1);
  if (anchor) return { settings, place: { side: 'after', statement: anchor.statement } };

  let entry = 0;
  while (entry + 1 < statements.length && entry !== loopStart && isA(Opcode.JA, statements[entry])) entry++;
  // A host may start the jumps of a table by their addresses, so nothing goes before such a table.
  const hasJumpTable = entry > 0 && isA(Opcode.JA, translation.cells[1]?.statement);
  if (entry === loopStart && entry > 0 && !hasJumpTable) entry--;
  const statement = statements[entry];
  if (!statement) return { settings, place: { side: 'end' } };
  const startsLoop = entry === loopStart && !hasJumpTable;
  return { settings, place: startsLoop ? beforeFirstInstruction(translation) : { side: 'afterLabels', statement } };
}

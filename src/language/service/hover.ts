// What a name or an instruction means, in words and physical units.

import { axisMaskOf } from '../../profile/axis-masks.js';
import { FROM_ACCUMULATOR, TICK_US } from '../../profile/family.js';
import { Bank, VARIABLES } from '../../profile/global-parameters.js';
import { MASTER_INTERRUPT } from '../../profile/interrupts.js';
import { describeRange, isValid, type ParameterSpec } from '../../profile/parameter.js';
import type { Profile } from '../../profile/profile.js';
import { describeValue } from '../../profile/units.js';
import type { Instruction, InstructionSpec } from '../../protocol/instructions.js';
import { instruction, instructionSpec, MoveType, Opcode, WaitEvent } from '../../protocol/instructions.js';
import type { Assembly } from '../assembly.js';
import { operandOf, usageOf } from '../encode.js';
import { axesOf } from '../flow/axis-view.js';
import type { Definition } from '../symbols.js';
import { FUNCTIONS } from '../syntax/functions.js';
import { RAW, type Statement } from '../syntax/statement.js';
import { nameKey, type Span } from '../syntax/tokens.js';
import { keywordHelp } from './keywords.js';
import { covers, type Position, spotAt } from './position.js';
import { describeScale, type LeadOf, type ScaleInUse, scalesOf } from './scale.js';
import { variableNames, variableOperands } from './variables.js';

/** The span is the part of the line that it is about. */
export interface Hover extends Span {
  /** Such as "maximum positioning speed, 143 rpm". */
  readonly title: string;
  readonly details: readonly string[];
  /** The user variable or the axis parameter that it is about, for an editor that knows its present value. */
  readonly parameter?: ParameterSpec;
}

type Meaning = Pick<Hover, 'title' | 'details'>;

/** `title`, with the value in physical units and the settings that this rests on. */
function withValue(title: string, parameter: ParameterSpec, value: number, inUse: ScaleInUse): Meaning {
  const { profile, scale } = inUse;
  if (parameter.bits < 32 && !isValid(parameter, value)) {
    return { title: `${title}, ${value} (out of range)`, details: [] };
  }
  const settings = describeScale(parameter.unit, inUse);
  const details = settings ? [`With ${settings}`] : [];
  return { title: `${title}, ${describeValue(profile, parameter, value, scale) ?? value}`, details };
}

function parameterMeaning(cell: Instruction, parameter: ParameterSpec, assembly: Assembly, inUse: ScaleInUse): Meaning {
  const { bits, help, bank, number } = parameter;
  const ownName = bank === Bank.variables ? variableNames(assembly).get(number) : undefined;
  const name = ownName ? `${parameter.title} (${ownName})` : parameter.title;
  const sets = cell.opcode === Opcode.SAP || cell.opcode === Opcode.SAPX || cell.opcode === Opcode.SGP;
  const { title, details } = sets ? withValue(name, parameter, cell.value, inUse) : { title: name, details: [] };
  return { title, details: [...details, help, ...(bits < 32 ? [`Range: ${describeRange(parameter)}`] : [])] };
}

function waitTitle(event: string, { type, value }: Instruction): string {
  const time = value === FROM_ACCUMULATOR ? 'the ticks in the accumulator' : `${(value * TICK_US) / 1e6} s`;
  if (type === WaitEvent.TICKS) return `wait ${time}`;
  return `wait ${event}, ${value === 0 ? 'with no timeout' : `for at most ${time}`}`;
}

function meaningOf(
  cell: Instruction,
  spec: InstructionSpec,
  assembly: Assembly,
  inUse: ScaleInUse,
): Meaning | undefined {
  const { opcode, type, motor, value } = cell;
  const { profile } = inUse;
  const parameter = profile.parameterOf(cell);
  if (parameter) return parameterMeaning(cell, parameter, assembly, inUse);
  if (opcode === Opcode.ROR || opcode === Opcode.ROL) {
    const title = `rotate ${opcode === Opcode.ROR ? 'right' : 'left'}`;
    return withValue(title, profile.parameter('targetSpeed'), value, inUse);
  }
  const mask = axisMaskOf(profile, cell);
  if (mask) {
    const how = mask.interpolates ? 'so that they arrive together' : 'each at its own speed';
    return { title: `move motors ${mask.axes.join(', ')} to a stored coordinate, ${how}`, details: [] };
  }
  if (opcode === Opcode.SCO && motor < profile.axes) {
    return withValue(`coordinate ${type}`, profile.parameter('targetPosition'), value, inUse);
  }
  const { keywords = {}, refersTo } = spec.operands[0] ?? {};
  const keyword = Object.keys(keywords).find((word) => keywords[word] === type);
  const help = keyword && keywordHelp(keywords, keyword);
  if (help && opcode === Opcode.MVP && type !== MoveType.COORD) {
    return withValue(`move ${help}`, profile.parameter('targetPosition'), value, inUse);
  }
  let title = help && (opcode === Opcode.WAIT ? waitTitle(help, cell) : `${spec.mnemonic} ${keyword}: ${help}`);
  if (refersTo === 'port') title = profile.portOf(cell)?.title;
  if (refersTo === 'interrupt') {
    const source = type === MASTER_INTERRUPT ? 'the master switch' : profile.interrupt(type)?.title;
    title = source && `interrupt ${type}: ${source}`;
  }
  return title ? { title, details: [] } : undefined;
}

function nameMeaning({ kind, name, value, statement }: Definition): Meaning {
  const worth = kind === 'label' ? `: address ${value}` : ` = ${value ?? '?'}`;
  const remark = statement.comment?.text.replace(/^\/+/, '').trim();
  const place = `Defined at ${statement.file}:${statement.line}`;
  return { title: `${name.text}${worth}`, details: remark ? [remark, place] : [place] };
}

/** The user variable that a constant names at this place: in its definition, or as the operand for a variable. */
function variableNamed(
  assembly: Assembly,
  { name, statement: defining }: Definition,
  statement: Statement,
  cell: Instruction | undefined,
  { start, end }: Span,
): ParameterSpec | undefined {
  if (statement === defining && !cell) {
    return VARIABLES[[...variableNames(assembly)].find(([, own]) => own === name.text)?.[0] ?? -1];
  }
  const field = (cell ? variableOperands(cell) : []).find((other) => {
    const operand = operandOf(statement, other);
    return operand?.start === start && operand.end === end;
  });
  return cell && field && VARIABLES[cell[field]];
}

/** What an instruction reads or writes. With the motor in X, that is not known. */
function parameterUsedBy(profile: Profile, cell: Instruction): ParameterSpec | undefined {
  const [field] = variableOperands(cell);
  if (field) return VARIABLES[cell[field]];
  return axesOf(profile, cell)?.length === 1 ? profile.parameterOf(cell) : undefined;
}

export function hover(profile: Profile, assembly: Assembly, position: Position, leadOf?: LeadOf): Hover | undefined {
  const spot = spotAt(assembly, position);
  if (!spot) return undefined;
  const { statement, piece, definition } = spot;
  if (piece?.kind === 'function') {
    const name = nameKey(statement.text.slice(piece.start, piece.end));
    return { start: piece.start, end: piece.end, title: `${name}(value)`, details: [FUNCTIONS.get(name)?.help ?? ''] };
  }
  const cells = assembly.translation?.cells ?? [];
  const address = cells.findIndex((cell) => cell.statement === statement);
  const cell = cells[address]?.instruction;
  const { body } = statement;
  const form = body?.kind === 'instruction' && body.form !== RAW ? body.form : undefined;
  const spec = cell ? instructionSpec(cell.opcode) : form;
  // A line with an error is taken as one that changes nothing.
  const instructions = cells.map((other) => other.instruction ?? instruction(Opcode.CLE));
  const meaning = cell && spec && meaningOf(cell, spec, assembly, scalesOf(profile, instructions, leadOf)(address));
  const parameter = cell && parameterUsedBy(profile, cell);
  if (piece && definition) {
    const { title, details } = nameMeaning(definition);
    const span = { start: piece.start, end: piece.end };
    const variable = variableNamed(assembly, definition, statement, cell, span);
    if (variable) return { ...span, title: `${definition.name.text}: ${variable.title}`, details, parameter: variable };
    const namesParameter = piece.kind === 'name' && operandOf(statement, 'type')?.start === piece.start;
    const here = meaning && piece.kind === 'name' && definition.kind === 'constant' ? [`Here: ${meaning.title}`] : [];
    return { ...span, title, details: [...here, ...details], ...(namesParameter && { parameter }) };
  }
  if (!body || !spec || !covers(body, position.column)) return undefined;
  const span = { start: body.start, end: body.end };
  if (!meaning) return { ...span, title: usageOf(spec), details: [spec.help], parameter };
  return { ...span, title: meaning.title, details: [...meaning.details, `${usageOf(spec)}: ${spec.help}`], parameter };
}

/** For help that is asked for by a key: the column itself if `hover` has something there, or else the line's code. */
export function columnToExplain(profile: Profile, assembly: Assembly, position: Position): number | undefined {
  const { body, labels = [] } = spotAt(assembly, position)?.statement ?? {};
  const starts = [body, labels[0]].flatMap((span) => (span ? span.start + 1 : []));
  return [position.column, ...starts].find((column) => hover(profile, assembly, { ...position, column }));
}

// What a name or an instruction means, in words and physical units.

import { axisMaskOf } from '../../profile/axis-masks.js';
import { FROM_ACCUMULATOR, TICK_US } from '../../profile/family.js';
import { Bank } from '../../profile/global-parameters.js';
import { MASTER_INTERRUPT } from '../../profile/interrupts.js';
import { describeRange, isValid, type ParameterSpec, type ParameterUnit } from '../../profile/parameter.js';
import type { Profile } from '../../profile/profile.js';
import { describeValue, type Scale } from '../../profile/units.js';
import type { Instruction, InstructionSpec } from '../../protocol/instructions.js';
import { instruction, instructionSpec, MoveType, Opcode, WaitEvent } from '../../protocol/instructions.js';
import type { Assembly } from '../assembly.js';
import { usageOf } from '../encode.js';
import type { Definition } from '../symbols.js';
import { FUNCTIONS } from '../syntax/functions.js';
import { RAW } from '../syntax/statement.js';
import { nameKey, type Span } from '../syntax/tokens.js';
import { keywordHelp } from './keywords.js';
import { covers, type Position, spotAt } from './position.js';
import { type ScaleInUse, scaleAt } from './scale.js';
import { variableNames } from './variables.js';

/** The span is the part of the line that it is about. */
export interface Hover extends Span {
  /** Such as "maximum positioning speed, 143 rpm". */
  readonly title: string;
  readonly details: readonly string[];
}

type Meaning = Pick<Hover, 'title' | 'details'>;

const DEPENDS_ON: Partial<Record<ParameterUnit, readonly (keyof Scale)[]>> = {
  microsteps: ['microstepResolution'],
  speed: ['pulseDivisor', 'microstepResolution'],
  acceleration: ['rampDivisor', 'pulseDivisor', 'microstepResolution'],
};

/** `title`, with the value in physical units and the settings that this rests on. */
function withValue(title: string, parameter: ParameterSpec, value: number, inUse: ScaleInUse): Meaning {
  const { profile, scale, assumed } = inUse;
  if (parameter.bits < 32 && !isValid(parameter, value)) {
    return { title: `${title}, ${value} (out of range)`, details: [] };
  }
  const parts = ((parameter.unit && DEPENDS_ON[parameter.unit]) ?? []).map((name) => {
    const { title, unit } = profile.parameter(name);
    const setting = unit === 'resolution' ? `${2 ** scale.microstepResolution} microsteps` : `${title} ${scale[name]}`;
    return assumed.has(name) ? `${setting} (assumed)` : setting;
  });
  const details = parts.length > 0 ? [`With ${parts.join(', ')}`] : [];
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

export function hover(profile: Profile, assembly: Assembly, position: Position): Hover | undefined {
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
  const meaning = cell && spec && meaningOf(cell, spec, assembly, scaleAt(profile, instructions, address));
  if (piece && definition) {
    const { title, details } = nameMeaning(definition);
    const here = meaning && piece.kind === 'name' && definition.kind === 'constant' ? [`Here: ${meaning.title}`] : [];
    return { start: piece.start, end: piece.end, title, details: [...here, ...details] };
  }
  if (!body || !spec || !covers(body, position.column)) return undefined;
  const span = { start: body.start, end: body.end };
  if (!meaning) return { ...span, title: usageOf(spec), details: [spec.help] };
  return { ...span, title: meaning.title, details: [...meaning.details, `${usageOf(spec)}: ${spec.help}`] };
}

// What one instruction can get wrong on a module, whatever comes before it. The assembler and the linter share this.

import { axisMaskOf } from '../profile/axis-masks.js';
import { AxisParam, MAX_INTERNAL } from '../profile/axis-parameters.js';
import { COORDINATES, EEPROM_MOTOR, FROM_ACCUMULATOR, PROGRAM_CELLS, STORED_VARIABLES } from '../profile/family.js';
import { Bank, LockCode } from '../profile/global-parameters.js';
import { MASTER_INTERRUPT } from '../profile/interrupts.js';
import { chooseModule } from '../profile/module-choice.js';
import { PROFILES_BY_AXES } from '../profile/modules.js';
import {
  cutToRegister,
  describeNumbers,
  describeRange,
  isValid,
  nearestValid,
  type ParameterSpec,
} from '../profile/parameter.js';
import { PortBank } from '../profile/ports.js';
import type { Profile } from '../profile/profile.js';
import { whyTooLong } from '../profile/program-length.js';
import { FIRST_CONTROL_OPCODE } from '../protocol/control.js';
import type { Instruction, InstructionSpec } from '../protocol/instructions.js';
import { hasMotorOperand, instructionSpec, MoveType, Opcode, WaitEvent } from '../protocol/instructions.js';
import type { Program } from '../protocol/program.js';
import { joined } from '../text/diagnostic.js';
import { type Assembly, type Finding, type ModuleChoice, placeFindings } from './assembly.js';
import { MAX_SHOWN } from './limits.js';
import { RULES, type RuleCode } from './lint/rules.js';
import { explainQuantities } from './service/quantities.js';

type Fault = Omit<Finding<RuleCode>, 'address'>;

const fault = (code: RuleCode, field: Fault['field'], message: string, help: string): Fault => ({
  code,
  severity: 'warning',
  message,
  help,
  field,
});

const note = (code: RuleCode, field: Fault['field'], message: string): Fault => ({
  ...fault(code, field, message, RULES[code].fix),
  severity: 'note',
});

const OTHER_MODULE =
  'if the program is for another module, name it with --module or a "// tmcl: module" comment, or use --module none';
export const WRITES: readonly number[] = [Opcode.SAP, Opcode.AAP, Opcode.SAPX, Opcode.AAPX, Opcode.SGP, Opcode.AGP];
export const STORES: readonly number[] = [Opcode.STAP, Opcode.RSAP, Opcode.STGP, Opcode.RSGP];

function rangeHelp(parameter: ParameterSpec): string {
  const { unit, max } = parameter;
  if (unit === 'speed')
    return `speeds are in internal units; lower the pulse divisor (SAP ${AxisParam.pulseDivisor}) to go faster`;
  if (unit === 'acceleration') return `lower the ramp divisor (SAP ${AxisParam.rampDivisor}) to accelerate faster`;
  return unit === 'current'
    ? `${max} is the full current; the unit is not mA`
    : `use a value from ${describeRange(parameter)}`;
}

function checkValue(parameter: ParameterSpec, value: number): Fault | undefined {
  const { title, bits, name } = parameter;
  if (name === 'eepromLock') {
    if (value === LockCode.lock || value === LockCode.unlock) return undefined;
    return fault('value-cut', 'value', `the ${title} does not take ${value}`, parameter.help);
  }
  if (name === 'referenceSearchMode' && isValid(parameter, value) && (value & 15) >= 7) {
    const [ours, manuals] = value & 1 ? ['left', 'right'] : ['right', 'left'];
    const message = `search mode ${value} goes ${ours} on a real TMCM-3110, although the manuals' tables say ${manuals}`;
    return note('search-direction', 'value', message);
  }
  if (bits === 32 || isValid(parameter, value)) return undefined;
  const acts = nearestValid(parameter, cutToRegister(parameter, value));
  const message = `${title} ${value} is outside ${describeRange(parameter)}; the module treats it as ${acts}`;
  return fault('value-cut', 'value', message, rangeHelp(parameter));
}

function checkSpeed(profile: Profile, { opcode, value }: Instruction, mnemonic: string): Fault | undefined {
  if (Math.abs(value) <= MAX_INTERNAL) return undefined;
  const speed = profile.parameter('targetSpeed');
  const sign = opcode === Opcode.ROL ? -1 : 1;
  const wrapped = cutToRegister(speed, sign * value);
  const effect = wrapped === 0 ? 'stands still' : `turns ${wrapped < 0 ? 'left' : 'right'}`;
  const bound = value > 0 ? `above ${MAX_INTERNAL}` : `below -${MAX_INTERNAL}`;
  const message = `${mnemonic} speed ${value} is ${bound}; the module wraps it to ${wrapped} and ${effect}`;
  return fault('value-cut', 'value', message, rangeHelp(speed));
}

function checkParameter(profile: Profile, cell: Instruction, isAxis: boolean): Fault | undefined {
  const { opcode, type, motor: bank, value } = cell;
  const parameter = profile.parameterOf(cell);
  const name = isAxis ? `axis parameter ${type}` : `global parameter ${type} in bank ${bank}`;
  if (!isAxis && !Object.values<number>(Bank).includes(bank)) {
    const help = 'bank 0 has the settings, 2 the user variables and 3 the interrupt settings';
    return fault('unknown-parameter', 'motor', `the ${profile.name} has no parameters in bank ${bank}`, help);
  }
  if (!parameter && isAxis && profile.axis(0).parameter(type)) {
    const help = 'only axis 0 has a driver; this axis has step and direction outputs for a driver of your own';
    return fault('unknown-parameter', 'type', `axis ${cell.motor} of the ${profile.name} has no ${name}`, help);
  }
  if (!parameter) {
    const help = !isAxis && bank === Bank.settings ? 'user variables are in bank 2' : OTHER_MODULE;
    return fault('unknown-parameter', 'type', `the ${profile.name} has no ${name}`, help);
  }
  const titled = !isAxis && bank === Bank.variables ? parameter.title : `${name} (${parameter.title})`;
  if (WRITES.includes(opcode) && parameter.access === 'R') {
    return fault('read-only-parameter', 'type', `${titled} is read-only`, 'remove this instruction');
  }
  if (STORES.includes(opcode) && parameter.access !== 'RWE') {
    const help = isAxis
      ? 'set the parameter at the start of the program instead'
      : `user variables 0 to ${STORED_VARIABLES - 1} can be stored`;
    return fault('not-storable', 'type', `${titled} cannot be stored in the EEPROM`, help);
  }
  const wrongValue =
    opcode === Opcode.SAP || opcode === Opcode.SAPX || opcode === Opcode.SGP ? checkValue(parameter, value) : undefined;
  if (wrongValue || parameter.origin !== 'later') return wrongValue;
  const message = `${titled} is known only from later firmware; ${profile.firmware.name} may refuse it`;
  return note('later-parameter', 'type', message);
}

function checkPort(profile: Profile, cell: Instruction): Fault | undefined {
  if (profile.portOf(cell)) return undefined;
  const { opcode, type: port, motor: bank } = cell;
  if (opcode === Opcode.SIO && bank !== PortBank.outputs) {
    return fault('unknown-port', 'motor', `bank ${bank} has no outputs`, `the outputs are in bank ${PortBank.outputs}`);
  }
  const ports = profile.portsFor(opcode).flatMap((spec) => (spec.bank === bank ? spec.port : []));
  const help = ports.length > 0 ? `that bank has ports ${describeNumbers(ports)}` : 'the banks are 0, 1 and 2';
  const message = `the ${profile.name} has no port ${port} in bank ${bank}`;
  return fault('unknown-port', ports.length > 0 ? 'type' : 'motor', message, help);
}

function checkInterrupt(profile: Profile, { opcode, type }: Instruction): Fault | undefined {
  if (profile.interrupt(type) || (type === MASTER_INTERRUPT && opcode !== Opcode.VECT)) return undefined;
  const help = `its interrupts are ${describeNumbers(profile.interrupts.map((spec) => spec.number))}`;
  return fault('unknown-interrupt', 'type', `the ${profile.name} has no interrupt ${type}`, help);
}

function checkCoordinate(profile: Profile, number: number, field: Fault['field']): Fault | undefined {
  if (number >= 0 && number < COORDINATES) return undefined;
  const message = `the ${profile.name} has no coordinate ${number}`;
  return fault('unknown-coordinate', field, message, `its coordinates are 0 to ${COORDINATES - 1}`);
}

function checkMotor(profile: Profile, cell: Instruction): Fault | undefined {
  const { opcode, type, motor } = cell;
  if (motor < profile.axes || !hasMotorOperand(opcode)) return undefined;
  if (opcode === Opcode.WAIT && type === WaitEvent.TICKS) return undefined;
  if ((opcode === Opcode.SCO || opcode === Opcode.GCO) && motor === EEPROM_MOTOR) return undefined;
  const help = profile.axes === 1 ? 'its only motor is 0' : `its motors are 0 to ${profile.axes - 1}`;
  const mask = axisMaskOf(profile, cell);
  const [lacking] = mask ? mask.ignored : [motor];
  if (mask?.axes.length === 0 && lacking === undefined) {
    return fault(
      'unknown-motor',
      'motor',
      'this bit mask selects no motor',
      'add 1 for motor 0, 2 for motor 1, 4 for motor 2, and so on',
    );
  }
  if (lacking === undefined) {
    const message = `the manual of the ${profile.name} does not say that MVP COORD takes a mask of motors`;
    return profile.coordinateMasks === 'assumed' ? note('assumed-mask', 'motor', message) : undefined;
  }
  if (lacking >= profile.axes)
    return fault('unknown-motor', 'motor', `the ${profile.name} has no motor ${lacking}`, help);
  const message = `one command interpolates three motors at most, so motor ${lacking} does not move`;
  return fault('unknown-motor', 'motor', message, 'start the other motors with a second MVP COORD');
}

function checkOperands(
  profile: Profile,
  cell: Instruction,
  { mnemonic, operands: [first] }: InstructionSpec,
): Fault | undefined {
  const { opcode, type, value } = cell;
  if (first?.keywords && !Object.values(first.keywords).includes(type)) {
    const help = `use one of ${Object.keys(first.keywords).join(', ')}`;
    return fault('unknown-type', 'type', `${mnemonic} has no ${first.name} ${type}`, help);
  }
  if (opcode === Opcode.ROR || opcode === Opcode.ROL) return checkSpeed(profile, cell, mnemonic);
  if (opcode === Opcode.MVP && type === MoveType.COORD) return checkCoordinate(profile, value, 'value');
  if (opcode === Opcode.WAIT && value < FROM_ACCUMULATOR) {
    const help = `the number of ticks must be 0 or more, or ${FROM_ACCUMULATOR} to take it from the accumulator`;
    return fault('value-cut', 'value', `WAIT treats ${value} ticks as 0`, help);
  }
  switch (first?.refersTo) {
    case 'axisParameter':
    case 'globalParameter':
      return checkParameter(profile, cell, first.refersTo === 'axisParameter');
    case 'port':
      return checkPort(profile, cell);
    case 'interrupt':
      return checkInterrupt(profile, cell);
    case 'coordinate':
      return checkCoordinate(profile, type, 'type');
    default:
      return undefined;
  }
}

export function checkInstruction(profile: Profile, cell: Instruction): Fault[] {
  const spec = instructionSpec(cell.opcode);
  if (spec && profile.instruction(cell.opcode)) {
    return [checkOperands(profile, cell, spec), checkMotor(profile, cell)].filter((found) => found !== undefined);
  }
  // Opcode 0 is an empty cell, which ends the program. Control commands are wrong on every module.
  if (cell.opcode === 0 || cell.opcode >= FIRST_CONTROL_OPCODE) return [];
  const what = spec ? `${spec.mnemonic}, an instruction of other modules or later firmware` : `opcode ${cell.opcode}`;
  return [fault('unknown-instruction', undefined, `the ${profile.name} cannot execute ${what}`, OTHER_MODULE)];
}

/** The rules that say that the module lacks something. */
// biome-ignore format: a table
const LACKS: readonly RuleCode[] = [
  'unknown-parameter', 'unknown-motor', 'unknown-port', 'unknown-interrupt', 'unknown-instruction',
];

/** Whether the module lacks something for this instruction. A search mode counts, as the modules differ in them. */
function isLack({ code }: Fault, { opcode, type }: Instruction): boolean {
  return (
    LACKS.includes(code) || (code === 'value-cut' && opcode === Opcode.SAP && type === AxisParam.referenceSearchMode)
  );
}

/** Where the module lacks something that the program needs, and others lack nothing: which of them to try. */
export function suggestModule(profile: Profile, instructions: readonly Instruction[]): string | undefined {
  const fits = (other: Profile): boolean =>
    instructions.every((cell) => !checkInstruction(other, cell).some((found) => isLack(found, cell)));
  if (fits(profile)) return undefined;
  const names = PROFILES_BY_AXES.flatMap((other) => (fits(other) ? other.name : []));
  if (names.length === 0) return undefined;
  return `the program would fit a ${joined(names, 'or')}: try --module ${names[0]}, or the comment "// tmcl: module ${names[0]}"`;
}

/** With `anyModule`, only what is wrong on every module. */
export function checkProgram(profile: Profile, program: Program, anyModule = false): Finding<RuleCode>[] {
  const findings: Finding<RuleCode>[] = [];
  const lacks = new Set<Finding<RuleCode>>();
  const tooLong = anyModule ? undefined : whyTooLong(profile, program);
  if (tooLong) {
    const help = 'the instructions from here on do not fit; move repeated code into subroutines';
    findings.push({ ...fault('program-too-long', undefined, tooLong, help), address: PROGRAM_CELLS });
  }
  for (const [address, cell] of program.instructions.entries()) {
    if (cell.opcode >= FIRST_CONTROL_OPCODE) {
      const message = `opcode ${cell.opcode} is a control command: a module would execute it during the download`;
      findings.push({
        ...fault('control-command', 'opcode', message, 'remove it from the program, and send it as a direct command'),
        address,
      });
    }
    for (const found of anyModule ? [] : checkInstruction(profile, cell)) {
      const finding = { ...found, address };
      findings.push(finding);
      if (isLack(found, cell)) lacks.add(finding);
    }
  }
  const suggestion = lacks.size > 0 && suggestModule(profile, program.instructions);
  if (!suggestion) return findings;
  const withSuggestion = (help?: string): string => (help === OTHER_MODULE ? suggestion : `${help}; ${suggestion}`);
  return findings.map((found) => (lacks.has(found) ? { ...found, help: withSuggestion(found.help) } : found));
}

/** Adds the warnings of `checkProgram`, and notes the module if one was chosen. Its notes are left to the linter. */
export function withModuleWarnings(assembly: Assembly, choice: ModuleChoice): Assembly {
  const { profile, anyModule } = chooseModule(choice.module, assembly);
  const findings = checkProgram(profile, assembly, anyModule).filter(({ severity }) => severity === 'warning');
  const warnings = placeFindings(assembly, findings);
  const shown = warnings.filter(({ code }, index) => index < MAX_SHOWN || code === 'program-too-long');
  if (shown.length < warnings.length) {
    const message = `${warnings.length - shown.length} more warnings are not shown; tmcl lint lists them all`;
    shown.push({ code: 'not-shown', severity: 'note', message });
  }
  const told = choice.module !== undefined && !anyModule && { module: profile.name };
  const ofText = anyModule
    ? assembly.diagnostics
    : explainQuantities(profile, assembly, assembly.diagnostics, () => undefined);
  return { ...assembly, ...told, diagnostics: [...ofText, ...shown] };
}

// Settings as a `.tmc` file of SAP and SGP lines, which the vendor's IDE also writes and runs.
import { fromWire, isEepromLock, writeCommand } from '../host/values.js';
import type { Assembly } from '../language/assembly.js';
import { LockCode } from '../profile/global-parameters.js';
import type { ParameterSpec } from '../profile/parameter.js';
import type { Profile } from '../profile/profile.js';
import { describeValue, type Scale } from '../profile/units.js';
import { formatInstruction, Opcode } from '../protocol/instructions.js';
import type { Diagnostic } from '../text/diagnostic.js';
import { InputError } from '../text/input-error.js';
import { type Reading, whyNoSetting } from './read.js';

export interface SettingsFile {
  /** In the file's order. Of two lines for one parameter the later counts. */
  readonly values: readonly Reading[];
  /** What its STAP and STGP lines ask to store. */
  readonly stored: ReadonlySet<ParameterSpec>;
  /** Lines that are never applied, and why. */
  readonly skipped: readonly Skipped[];
}

export interface Skipped {
  readonly command: string;
  readonly reason: string;
}

const COMMENT_COLUMN = 20;

/** `scale` is undefined for a module that we do not know. */
export function formatSettings(profile: Profile, readings: readonly Reading[], scale: Scale | undefined): string {
  // The lock goes last, so that the file also works as a program.
  const ordered = readings.toSorted((a, b) => Number(isEepromLock(a.spec)) - Number(isEepromLock(b.spec)));
  const lines = ordered.map(({ spec, value }) => {
    const meaning = scale && describeValue(profile, spec, value, scale);
    const command = formatInstruction(writeCommand(spec, value));
    return `${command.padEnd(COMMENT_COLUMN)} // ${spec.title}${meaning ? `, ${meaning}` : ''}`;
  });
  return `// Settings of a ${scale ? profile.name : 'TMCL module'}. Put them back with: tmcl params restore FILE\n${lines.join('\n')}\n`;
}

function meaningOf(spec: ParameterSpec, value: number): number {
  if (isEepromLock(spec) && value === LockCode.lock) return 1;
  if (isEepromLock(spec) && value === LockCode.unlock) return 0;
  // An export may show a signed register without its sign.
  return spec.bits === 32 || (value > spec.max && value < 2 ** spec.bits) ? fromWire(spec, value) : value;
}

/** Throws an InputError with every line that is no setting or is out of range, so that nothing is half applied. */
export function settingsOf(profile: Profile, assembly: Assembly, file: string): SettingsFile {
  const { ok, diagnostics, instructions, locations } = assembly;
  if (!ok) throw new InputError(diagnostics.filter(({ severity }) => severity === 'error'));
  const values = new Map<ParameterSpec, number>();
  const stored = new Set<ParameterSpec>();
  const skipped: Skipped[] = [];
  const errors: Diagnostic[] = [];
  for (const [address, cell] of instructions.entries()) {
    const refuse = (code: string, message: string): void => {
      errors.push({ file, ...locations[address], code, severity: 'error', message });
    };
    const command = formatInstruction(cell);
    const stores = cell.opcode === Opcode.STAP || cell.opcode === Opcode.STGP;
    if (cell.opcode === Opcode.STOP && address === instructions.length - 1) continue;
    if (!stores && cell.opcode !== Opcode.SAP && cell.opcode !== Opcode.SGP) {
      refuse('not-a-setting', `${command} is not a setting: a settings file holds only SAP, SGP, STAP and STGP`);
      continue;
    }
    const named = profile.parameterOf(cell);
    const spec = named?.bank === undefined && cell.motor !== 0 ? undefined : named;
    const reason = spec ? whyNoSetting(spec) : 'this module has no such parameter';
    if (!spec || reason) skipped.push({ command, reason: reason ?? '' });
    else if (stores) stored.add(spec);
    else {
      const value = meaningOf(spec, cell.value);
      if (value >= spec.min && value <= spec.max) values.set(spec, value);
      else refuse('setting-range', `the ${spec.title} must be from ${spec.min} to ${spec.max}, not ${cell.value}`);
    }
  }
  if (errors.length > 0) throw new InputError(errors);
  if (values.size === 0 && skipped.length === 0) throw new InputError(`${file} has no SAP or SGP line`);
  return { values: [...values].map(([spec, value]) => ({ spec, value })), stored, skipped };
}

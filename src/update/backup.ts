// What a module holds of its owner's: read before an update, and compared after it.
import type { Module } from '../host/module.js';
import { disassemble } from '../language/disassemble.js';
import { Protection } from '../profile/global-parameters.js';
import { type Instruction, sameInstruction } from '../protocol/instructions.js';
import { nameOf, type Reading, readParameters } from '../settings/read.js';
import { readSettingsAsText } from '../settings/save.js';

/** As `tmcl params save` and `tmcl dump` write them. */
export interface BackupTexts {
  settings: string;
  /** Left out if there is no program, or if it cannot be read. */
  program?: string;
}

export interface Backup {
  readonly texts: BackupTexts;
  readonly readings: readonly Reading[];
  /** Undefined if it is read-protected. */
  readonly program: readonly Instruction[] | undefined;
  readonly autostart: boolean;
}

const valueNamed = (readings: readonly Reading[], name: string): number =>
  readings.find(({ spec }) => spec.name === name)?.value ?? 0;

async function readProgram(
  module: Module,
  readings: readonly Reading[],
  signal?: AbortSignal,
): Promise<Backup['program']> {
  if (valueNamed(readings, 'codeProtection') & Protection.readBack) return undefined;
  return (await module.readProgram({ signal })).instructions;
}

export async function readBackup(module: Module, signal?: AbortSignal): Promise<Backup> {
  const { text: settings, readings } = await readSettingsAsText(module, { variables: true, signal });
  const program = await readProgram(module, readings, signal);
  const texts = { settings, ...(program?.length && { program: disassemble(program) }) };
  return { texts, readings, program, autostart: valueNamed(readings, 'autostart') === 1 };
}

/** `settings` are the names of those that have another value, or that the new firmware lacks. */
export async function changesSince(
  backup: Backup,
  module: Module,
  signal?: AbortSignal,
): Promise<{ settings: string[]; program: boolean }> {
  const readings = await readParameters(
    module,
    backup.readings.map(({ spec }) => spec),
    { signal },
  );
  const now = new Map(readings.map(({ spec, value }) => [spec, value]));
  const settings = backup.readings.filter(({ spec, value }) => now.get(spec) !== value).map(({ spec }) => nameOf(spec));
  if (!backup.program?.length) return { settings, program: false };
  const program = (await readProgram(module, readings, signal)) ?? [];
  const isKept = backup.program.every((cell, address) => program[address] && sameInstruction(cell, program[address]));
  return { settings, program: !isKept };
}

/** How the names of a backup's files begin, such as `tmcm-1180-2026-12-24-153007`. Windows allows no colon in a name. */
export function backupStem(model: number, now = new Date()): string {
  const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000);
  return `tmcm-${model}-${local.toISOString().slice(0, 19).replace('T', '-').replaceAll(':', '')}`;
}

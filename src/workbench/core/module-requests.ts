// Direct commands and parameters: one path through the host library, for a twin and a real module alike.
import { isFactoryReset, riskOf, startsMotion } from '../../host/effects.js';
import { writeParameter } from '../../host/parameters.js';
import { parseValue } from '../../host/typed-values.js';
import { writeCommand } from '../../host/values.js';
import { assemble } from '../../language/assemble.js';
import { parseCommand } from '../../language/parse-command.js';
import type { ParameterSpec } from '../../profile/parameter.js';
import { textToBytes } from '../../protocol/ascii.js';
import { Control } from '../../protocol/control.js';
import { formatInstruction, type Instruction, Opcode } from '../../protocol/instructions.js';
import { formatSettings, settingsOf } from '../../settings/file.js';
import { backedUpParameters } from '../../settings/read.js';
import { compareSettings, restoreSettings } from '../../settings/restore.js';
import { InputError } from '../../text/input-error.js';
import { MAX_SETTINGS_BYTES } from './limits.js';
import type { Caution, ParameterKey, ResultOf } from './messages.js';
import type { RequestOf } from './requests.js';
import type { Target } from './target.js';

function specOf({ profile }: Target, { number, bank }: ParameterKey): ParameterSpec {
  const spec = bank === undefined ? profile.axisParameter(number) : profile.globalParameter(number, bank);
  if (spec) return spec;
  const kind = bank === undefined ? 'axis parameter' : `parameter of bank ${bank} numbered`;
  throw new InputError(`There is no ${kind} ${number}.`);
}

function cautionAgainst(command: Instruction): Caution | undefined {
  const risk = riskOf(command);
  return risk === undefined ? undefined : { caution: `${formatInstruction(command)} ${risk}.` };
}

export async function send(target: Target, { command: text, confirmed }: RequestOf<'send'>): Promise<ResultOf<'send'>> {
  const command = parseCommand(text);
  if (command.opcode === Control.startDownload) {
    throw new InputError(
      "In download mode the module would store the workbench's own commands. Run downloads a program.",
    );
  }
  const caution = confirmed ? undefined : cautionAgainst(command);
  if (caution) return caution;
  const module = await target.module();
  return target.traffic.capture(command, () =>
    isFactoryReset(command) ? module.factoryReset().then(() => undefined) : module.send(command),
  );
}

export async function readValues(target: Target, keys: readonly ParameterKey[]): Promise<(number | null)[]> {
  const specs = keys.map((key) => specOf(target, key));
  const values = new Map((await target.readParameters(specs)).map(({ spec, value }) => [spec, value]));
  return specs.map((spec) => values.get(spec) ?? null);
}

export async function writeValue(
  target: Target,
  { parameter, value: typed, confirmed }: RequestOf<'writeParameter'>,
): Promise<Caution | undefined> {
  const spec = specOf(target, parameter);
  const session = (await target.module()).session();
  const value = await parseValue(session, spec, String(typed));
  const command = writeCommand(spec, value);
  if (!confirmed) {
    // The host library sets the actual position without moving the motor.
    const renames = spec.name === 'actualPosition' || spec.name === 'encoderPosition';
    const moves = target.setup.target.kind === 'real' && startsMotion(command) && !renames;
    const caution = moves ? { caution: `${formatInstruction(command)} can start the motor.` } : cautionAgainst(command);
    if (caution) return caution;
  }
  await writeParameter(session, spec, value);
  return undefined;
}

export async function copyValue(target: Target, key: ParameterKey, direction: 'store' | 'restore'): Promise<void> {
  const { number, bank } = specOf(target, key);
  const opcodes =
    bank === undefined ? { store: Opcode.STAP, restore: Opcode.RSAP } : { store: Opcode.STGP, restore: Opcode.RSGP };
  await (await target.module()).session().execute(opcodes[direction], number, bank);
}

export async function exportSettings(target: Target): Promise<string> {
  const { scale, noUnits } = target.live();
  const readings = await target.readParameters(backedUpParameters(target.profile));
  return formatSettings(target.profile, readings, noUnits ? undefined : scale);
}

/** By the rules of `tmcl params restore`. What it would ask about, the person sees in the caution. */
export async function importSettings(
  target: Target,
  { name, base64, confirmed }: RequestOf<'importSettings'>,
  signal: AbortSignal,
): Promise<ResultOf<'importSettings'>> {
  const bytes = atob(base64);
  if (bytes.length > MAX_SETTINGS_BYTES)
    throw new InputError(`${name} is above the limit of ${MAX_SETTINGS_BYTES >> 20} MiB`);
  const file = settingsOf(target.profile, assemble(textToBytes(bytes), { file: name, module: 'none' }), name);
  const module = await target.module();
  const { changes, skipped } = confirmed
    ? await restoreSettings(module, file, { signal, confirm: () => true })
    : await compareSettings(module, file, { signal });
  const counts = `${changes.length} changed, ${skipped.length} skipped`;
  if (confirmed || changes.length + file.stored.size === 0) return { summary: `Imported ${name}: ${counts}.` };
  const risky = changes.filter(({ risk }) => risk);
  const warning = risky.map(({ spec, to, risk }) => ` ${formatInstruction(writeCommand(spec, to))} ${risk}.`).join('');
  return {
    caution: `Importing never starts the motor, and is refused while it turns.${warning}`,
    details: [
      ...changes.map(({ spec, from, to }) => `${spec.title}: ${from} → ${to}`),
      ...[...file.stored].map(({ title }) => `${title}: stored in the EEPROM`),
      ...skipped.map(({ command, reason }) => `skipped ${command}: ${reason}`),
    ],
  };
}

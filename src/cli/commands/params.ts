// tmcl params: settings on the screen, to a file and back.
import type { Command } from 'commander';
import { AbortError } from '../../host/errors.js';
import { identify } from '../../host/identity.js';
import type { Module } from '../../host/module.js';
import { writeCommand } from '../../host/values.js';
import { readGivenProgram } from '../../node/program-file.js';
import { writeFile } from '../../node/write-file.js';
import { NO_MODULE } from '../../profile/module-choice.js';
import type { ParameterSpec } from '../../profile/parameter.js';
import { describeValue } from '../../profile/units.js';
import { formatInstruction } from '../../protocol/instructions.js';
import { checkSettingsText, type SettingsFile, settingsOf } from '../../settings/file.js';
import {
  backedUpParameters,
  nameOf,
  readableParameters,
  readParameters,
  readScales,
  STORABLE_VARIABLES,
} from '../../settings/read.js';
import { type Change, type Comparison, compareSettings, restoreSettings } from '../../settings/restore.js';
import { readSettingsAsText } from '../../settings/save.js';
import { InputError } from '../../text/input-error.js';
import { Exit } from '../exit.js';
import { confirm } from '../module/confirm.js';
import { addAxisOption, addModuleOptions, type ModuleFlags } from '../module/flags.js';
import { checkParameterName, parametersNamed } from '../module/parameter-names.js';
import { checkSettable, setParameter } from '../module/set-parameter.js';
import { withModule } from '../module/with-module.js';
import { acceptNegativeQuantities } from '../options.js';
import { formatTable, print, printJson, tell } from '../output.js';
import { approveOutput } from '../output-file.js';

interface Flags extends ModuleFlags {
  changed?: boolean;
  variables?: boolean;
  store?: boolean;
  keepLink?: boolean;
}

type Work = (module: Module, signal: AbortSignal) => Promise<void>;

const placeOf = ({ number, bank, axis }: ParameterSpec): string =>
  `${bank === undefined ? 'GAP' : 'GGP'} ${[number, bank ?? axis].filter((part) => part !== undefined).join(', ')}`;
const keysOf = ({ name, number, bank, axis }: ParameterSpec): object => ({ name, number, bank, axis });

function show(names: readonly string[], { json, changed, variables, axis }: Flags): Work {
  for (const name of names) checkParameterName(name, Object.keys(ACTIONS));
  return async (module, signal) => {
    const profile = await identify(module.axis(axis ?? 0).session({ signal }));
    const settings = backedUpParameters(profile);
    const all = [...(changed ? settings : readableParameters(profile)), ...(variables ? STORABLE_VARIABLES : [])];
    const ofAxis = all.filter((spec) => axis === undefined || (spec.axis ?? axis) === axis);
    const specs = names.length > 0 ? names.flatMap((name) => parametersNamed(profile, name, axis)) : ofAxis;
    const read = await readParameters(module, specs, { signal });
    const readings = read.filter(({ spec, value }) => !changed || value !== spec.default);
    if (json) return printJson(readings.map(({ spec, value }) => ({ ...keysOf(spec), value, default: spec.default })));
    if (readings.length === 0)
      return print(changed ? 'every setting has its factory value' : 'the module has none of these parameters');
    const scales = await readScales(module, { signal });
    const rows = readings.map(({ spec, value }) => {
      const factory = settings.includes(spec) && value !== spec.default ? String(spec.default) : '';
      const scale = scales[spec.axis ?? 0];
      return [
        placeOf(spec),
        nameOf(spec),
        String(value),
        (scale && describeValue(profile, spec, value, scale)) ?? '',
        factory,
      ];
    });
    print(formatTable([['Read with', 'Name', 'Value', 'Meaning', 'Factory, if different'], ...rows]));
    if (profile.currentCaveat && readings.some(({ spec }) => spec.unit === 'current'))
      tell(`note: ${profile.currentCaveat}`);
  };
}

function onlyFile(action: string, files: readonly string[]): string {
  if (files.length === 1 && files[0]) return files[0];
  throw new InputError(`params ${action} takes one file, as in: tmcl params ${action} settings.tmc`);
}

function set(words: readonly string[], flags: Flags): Work {
  const [name, ...value] = words;
  if (name === undefined || value.length === 0) {
    throw new InputError('params set takes a name and a value, as in: tmcl params set maxCurrent 2A');
  }
  checkSettable(checkParameterName(name, Object.keys(ACTIONS)), flags);
  return (module, signal) => setParameter(module, name, value.join(' '), flags, signal);
}

async function save(files: readonly string[], { json, variables, yes }: Flags): Promise<Work> {
  const file = files.length === 0 && !json ? undefined : onlyFile('save', files);
  if (file !== undefined) await approveOutput(file, 'settings', yes);
  return async (module, signal) => {
    const { text, readings } = await readSettingsAsText(module, { variables, signal });
    if (file === undefined) return print(text.trimEnd());
    writeFile(file, text);
    if (json) printJson({ file, settings: readings.length });
    else print(`saved ${readings.length} settings to ${file}`);
  };
}

/** Checks the text at once. What its lines mean is known only when the module has said what it is. */
function readSettings(file: string): (module: Module, signal: AbortSignal) => Promise<SettingsFile> {
  const assembly = readGivenProgram(file, { module: NO_MODULE });
  checkSettingsText(assembly, file);
  return async (module, signal) => settingsOf(await identify(module.session({ signal })), assembly, file);
}

function report({ changes, skipped }: Comparison, columns: string[], none: string, json?: boolean): void {
  if (json) {
    printJson({
      differences: changes.map(({ spec, from, to }) => ({ ...keysOf(spec), module: from, file: to })),
      skipped,
    });
    return;
  }
  for (const { command, reason } of skipped) tell(`note: skipped ${command}: ${reason}`);
  const rows = changes.map(({ spec, from, to }) => [placeOf(spec), nameOf(spec), String(from), String(to)]);
  print(rows.length === 0 ? none : formatTable([['Read with', 'Name', ...columns], ...rows]));
}

function compare(files: readonly string[], { json }: Flags): Work {
  const settingsFor = readSettings(onlyFile('compare', files));
  return async (module, signal) => {
    const comparison = await compareSettings(module, await settingsFor(module, signal), { signal });
    report(comparison, ['Module', 'File'], `no difference in ${comparison.known.length} settings`, json);
    if (comparison.changes.length > 0) process.exitCode = Exit.no;
  };
}

function restore(files: readonly string[], { json, store, keepLink, yes }: Flags): Work {
  const settingsFor = readSettings(onlyFile('restore', files));
  const agree = async (risky: readonly Change[]): Promise<boolean> => {
    const risks = risky.map(({ spec, to, risk }) => `${formatInstruction(writeCommand(spec, to))} ${risk}`);
    if (!keepLink) await confirm(risks, yes);
    return !keepLink;
  };
  return async (module, signal) => {
    const settings = await settingsFor(module, signal);
    const done = await restoreSettings(module, settings, { signal, store, confirm: agree }).catch((error: unknown) => {
      if (error instanceof AbortError) tell('interrupted; the settings may be restored only in part');
      throw error;
    });
    report(done, ['Was', 'Now'], 'nothing had to change', json);
    const inRam = done.changes.some(({ spec }) => spec.bank === undefined && !settings.stored.has(spec));
    if (inRam && !store)
      tell(
        'note: the axis parameters are lost at power-off; --store also writes them to the EEPROM, where that is possible',
      );
  };
}

const ACTIONS: Record<string, (operands: readonly string[], flags: Flags) => Work | Promise<Work>> = {
  show,
  set,
  save,
  compare,
  restore,
};

const FLAG_USES: readonly [key: keyof Flags, flag: string, actions: string[]][] = [
  ['axis', '--axis', ['show', 'set']],
  ['changed', '--changed', ['show']],
  ['variables', '--variables', ['show', 'save']],
  ['store', '--store', ['restore', 'set']],
  ['keepLink', '--keep-link', ['restore']],
];

export function define(command: Command): void {
  command
    .usage('[options] [show [NAME...] | set NAME VALUE | save [FILE] | compare FILE | restore FILE]')
    .argument('[words...]')
    .option('--changed', 'show: only the settings that differ from the factory values')
    .option('--variables', 'show, save: also the user variables 0 to 55')
    .option('--store', 'set, restore: also store axis parameters and variables in the EEPROM')
    .option('--keep-link', 'restore: skip addresses, bit rates, ASCII start-up and code protection')
    .option('--json', 'print the result as JSON');
  addAxisOption(
    command,
    'show: only this axis. set: this axis (default: 0). A name can include the axis: axis1.maxCurrent',
  );
  acceptNegativeQuantities(command);
  addModuleOptions(
    command,
    'tmcl params --port twin: show maxCurrent 140',
    'tmcl params --port twin: set maxCurrent 2A',
    'tmcl params --port twin:6110 set axis2.maxCurrent 0.5A',
    'tmcl params --port /dev/ttyACM0 save axis.tmc',
    'tmcl params --port /dev/ttyACM0 restore axis.tmc --store',
  );
  command.action(async (words: string[], flags: Flags) => {
    const [first = '', ...operands] = words;
    const action = Object.hasOwn(ACTIONS, first) ? ACTIONS[first] : undefined;
    for (const [key, flag, actions] of FLAG_USES) {
      if (flags[key] === undefined || actions.includes(action ? first : 'show')) continue;
      throw new InputError(`${flag} is only for params ${actions.join(' and ')}`);
    }
    return withModule(flags, action ? await action(operands, flags) : show(words, flags));
  });
}

// tmcl params: settings on the screen, to a file and back.
import type { Command } from 'commander';
import { AbortError } from '../../host/errors.js';
import type { Module } from '../../host/module.js';
import { writeCommand } from '../../host/values.js';
import { writeFile } from '../../node/write-file.js';
import { DEFAULT_PROFILE } from '../../profile/modules.js';
import type { ParameterSpec } from '../../profile/parameter.js';
import { describeValue } from '../../profile/units.js';
import { formatInstruction } from '../../protocol/instructions.js';
import { formatSettings, type SettingsFile, settingsOf } from '../../settings/file.js';
import { backedUpParameters, readableParameters, readParameters, STORABLE_VARIABLES } from '../../settings/read.js';
import { type Change, type Comparison, compareSettings, restoreSettings } from '../../settings/restore.js';
import { clip } from '../../text/diagnostic.js';
import { InputError } from '../../text/input-error.js';
import { nearest } from '../../text/nearest.js';
import { Exit } from '../exit.js';
import { confirm } from '../module/confirm.js';
import { addModuleOptions, type ModuleFlags } from '../module/flags.js';
import { setParameter } from '../module/set-parameter.js';
import { withModule } from '../module/with-module.js';
import { acceptNegativeQuantities } from '../options.js';
import { formatTable, print, printJson, tell } from '../output.js';
import { approveOutput } from '../output-file.js';
import { readGivenProgram } from '../program.js';

interface Flags extends ModuleFlags {
  changed?: boolean;
  variables?: boolean;
  store?: boolean;
  keepLink?: boolean;
}

type Work = (module: Module, signal: AbortSignal) => Promise<void>;

const READABLE = readableParameters(DEFAULT_PROFILE);
const SETTINGS = backedUpParameters(DEFAULT_PROFILE);

const placeOf = ({ number, bank }: ParameterSpec): string =>
  bank === undefined ? `GAP ${number}` : `GGP ${number}, ${bank}`;
const identify = ({ name, number, bank }: ParameterSpec): object => ({ name, number, bank });

function named(name: string): ParameterSpec {
  const specs = [...READABLE, ...STORABLE_VARIABLES];
  const spec = specs.find((one) => one.name.toLowerCase() === name.toLowerCase() || placeOf(one) === `GAP ${name}`);
  if (spec) return spec;
  const near = nearest(name, [...specs.map((one) => one.name), ...Object.keys(ACTIONS)]);
  throw new InputError(`"${clip(name)}" is no action and no parameter${near ? `; did you mean "${near}"?` : ''}`);
}

function show(names: readonly string[], { json, changed, variables }: Flags): Work {
  const all = [...(changed ? SETTINGS : READABLE), ...(variables ? STORABLE_VARIABLES : [])];
  const specs = names.length > 0 ? names.map(named) : all;
  return async (module, signal) => {
    const read = await readParameters(module, specs, { signal });
    const readings = read.filter(({ spec, value }) => !changed || value !== spec.default);
    if (json)
      return printJson(readings.map(({ spec, value }) => ({ ...identify(spec), value, default: spec.default })));
    if (readings.length === 0)
      return print(changed ? 'every setting has its factory value' : 'the module has none of these');
    const scale = await module.scale({ signal });
    const rows = readings.map(({ spec, value }) => {
      const factory = SETTINGS.includes(spec) && value !== spec.default ? String(spec.default) : '';
      return [
        placeOf(spec),
        spec.name,
        String(value),
        (scale && describeValue(module.profile, spec, value, scale)) ?? '',
        factory,
      ];
    });
    print(formatTable([['Read with', 'Name', 'Value', 'Meaning', 'Factory, if other'], ...rows]));
  };
}

function onlyFile(action: string, files: readonly string[]): string {
  if (files.length === 1 && files[0]) return files[0];
  throw new InputError(`params ${action} takes one file, as in: tmcl params ${action} settings.tmc`);
}

function set(words: readonly string[], { json, store, yes }: Flags): Work {
  const [name, ...value] = words;
  if (name === undefined || value.length === 0) {
    throw new InputError('params set takes a name and a value, as in: tmcl params set maxCurrent 2A');
  }
  return setParameter(named(name), value.join(' '), { json, store, yes });
}

async function save(files: readonly string[], { json, variables, yes }: Flags): Promise<Work> {
  const file = files.length === 0 && !json ? undefined : onlyFile('save', files);
  if (file !== undefined) await approveOutput(file, 'settings', yes);
  return async (module, signal) => {
    const readings = await readParameters(module, [...SETTINGS, ...(variables ? STORABLE_VARIABLES : [])], { signal });
    const text = formatSettings(module.profile, readings, await module.scale({ signal }));
    if (file === undefined) return print(text.trimEnd());
    writeFile(file, text);
    if (json) printJson({ file, settings: readings.length });
    else print(`saved ${readings.length} settings to ${file}`);
  };
}

const readSettings = (file: string): SettingsFile =>
  settingsOf(DEFAULT_PROFILE, readGivenProgram(file, { module: 'none' }), file);

function report({ changes, skipped }: Comparison, columns: string[], none: string, json?: boolean): void {
  if (json) {
    printJson({
      differences: changes.map(({ spec, from, to }) => ({ ...identify(spec), module: from, file: to })),
      skipped,
    });
    return;
  }
  for (const { command, reason } of skipped) tell(`note: skipped ${command}: ${reason}`);
  const rows = changes.map(({ spec, from, to }) => [placeOf(spec), spec.name, String(from), String(to)]);
  print(rows.length === 0 ? none : formatTable([['Read with', 'Name', ...columns], ...rows]));
}

function compare(files: readonly string[], { json }: Flags): Work {
  const settings = readSettings(onlyFile('compare', files));
  return async (module, signal) => {
    const comparison = await compareSettings(module, settings, { signal });
    report(comparison, ['Module', 'File'], `no difference in ${comparison.known.length} settings`, json);
    if (comparison.changes.length > 0) process.exitCode = Exit.no;
  };
}

function restore(files: readonly string[], { json, store, keepLink, yes }: Flags): Work {
  const settings = readSettings(onlyFile('restore', files));
  const agree = async (risky: readonly Change[]): Promise<boolean> => {
    const risks = risky.map(({ spec, to, risk }) => `${formatInstruction(writeCommand(spec, to))} ${risk}`);
    if (!keepLink) await confirm(risks, yes);
    return !keepLink;
  };
  return async (module, signal) => {
    const done = await restoreSettings(module, settings, { signal, store, confirm: agree }).catch((error: unknown) => {
      if (error instanceof AbortError) tell('interrupted; the settings may be restored only in part');
      throw error;
    });
    report(done, ['Was', 'Now'], 'nothing had to change', json);
    const inRam = done.changes.some(({ spec }) => spec.bank === undefined && !settings.stored.has(spec));
    if (inRam && !store)
      tell('note: axis parameters last until the next power-up; --store keeps those that can be kept');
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
  acceptNegativeQuantities(command);
  addModuleOptions(
    command,
    'tmcl params --port twin: show maxCurrent 140',
    'tmcl params --port twin: set maxCurrent 2A',
    'tmcl params --port /dev/ttyACM0 save axis.tmc',
    'tmcl params --port /dev/ttyACM0 restore axis.tmc --store',
  );
  command.action(async (words: string[], flags: Flags) => {
    const [first = '', ...operands] = words;
    const action = Object.hasOwn(ACTIONS, first) ? ACTIONS[first] : undefined;
    for (const [key, flag, actions] of FLAG_USES) {
      if (!flags[key] || actions.includes(action ? first : 'show')) continue;
      throw new InputError(`${flag} belongs to params ${actions.join(' and ')}`);
    }
    return withModule(flags, action ? await action(operands, flags) : show(words, flags));
  });
}

// From the arguments of a `launch` request to a program and its machine.
import { basename, resolve } from 'node:path';
import { z } from 'zod';
import type { Assembly } from '../language/assembly.js';
import { withModuleWarnings } from '../language/module-checks.js';
import { readGivenProgram } from '../node/program-file.js';
import { readRig } from '../node/rig-file.js';
import { unusedRigNote } from '../node/unused-rig.js';
import { isNoModule, moduleAboveRig, moduleName, NO_MODULE } from '../profile/module-choice.js';
import { profileNamed } from '../profile/modules.js';
import { expected, field, parseData, plainNumber, text } from '../rig/fields.js';
import { rigOfProgram } from '../rig/rig-file.js';
import { MAX_SPEED } from '../simulation/pacer.js';
import { fileKind } from '../text/file-kind.js';
import { InputError } from '../text/input-error.js';
import type { Rig } from '../twin/rig.js';

export interface AdapterOptions {
  /** For a launch that names none. */
  module?: string | undefined;
  include?: readonly string[] | undefined;
}

export interface Launch {
  readonly path: string;
  readonly assembly: Assembly;
  readonly rig: Rig;
  readonly speed: number;
  readonly stopOnEntry: boolean;
  /** The editor's "Run without debugging". */
  readonly noDebug: boolean;
  readonly note: string | undefined;
}

const MIN_SPEED = 0.001;

const yesOrNo = field({ type: 'boolean' }, (value) => {
  if (typeof value === 'boolean') return value;
  throw expected('true or false', value);
});

/** Editors add keys of their own, so an unknown one is no mistake. */
const launchSchema = z.looseObject({
  program: text,
  rig: text.optional(),
  module: text.optional(),
  stopOnEntry: yesOrNo.optional(),
  speed: plainNumber([MIN_SPEED, MAX_SPEED]).optional(),
  noDebug: yesOrNo.optional(),
  cwd: text.optional(),
});

/** Throws an InputError, which has diagnostics if a file has errors. */
export function prepareLaunch(request: object, options: AdapterOptions): Launch {
  // Emacs sends null for a key that has no value.
  const given = parseData(
    launchSchema,
    Object.fromEntries(Object.entries(request).filter(([, value]) => value !== null)),
  );
  const { cwd = '.', speed = 1, stopOnEntry = false, noDebug = false } = given;
  const path = resolve(cwd, given.program);
  if (fileKind(path) === 'include')
    throw new InputError(`${basename(path)} is an include file. Start the .tmc program that includes it.`);
  const told = given.module === undefined ? options.module : moduleName(given.module);
  const plain = readGivenProgram(path, { includeDirs: options.include, module: NO_MODULE });
  if (!plain.ok) throw new InputError(plain.diagnostics);
  const rig =
    given.rig === undefined ? rigOfProgram(plain, told) : readRig(resolve(cwd, given.rig), moduleAboveRig(told, plain));
  const module = isNoModule(told ?? plain.module) ? NO_MODULE : profileNamed(rig.module).name;
  const hasRig = given.rig !== undefined || plain.rigFile !== undefined;
  const note = hasRig ? undefined : unusedRigNote(path, () => 'add "rig" to the launch configuration');
  const assembly = withModuleWarnings(plain, { module });
  return { path, assembly, rig, speed, stopOnEntry: stopOnEntry && !noDebug, noDebug, note };
}

// The one order in which every tool chooses the module: what it was told, the program's comment, the rig, the default.
import type { Program } from '../protocol/program.js';
import { findProfile, profileNamed } from './modules.js';
import type { Profile } from './profile.js';

/** In place of a module's name: the assembler and the linter leave out the checks that are specific to one. */
export const NO_MODULE = 'none';

export const isNoModule = (name: string | undefined): boolean => name?.toLowerCase() === NO_MODULE;

/** A module's name in its own spelling, or `none`. Throws an InputError that lists the modules. */
export const moduleName = (name: string): string => (isNoModule(name) ? NO_MODULE : profileNamed(name).name);

/** The module that outranks the one of the rig, if any is named. */
export function moduleAboveRig(told: string | undefined, program: Pick<Program, 'module'> = {}): string | undefined {
  return [told, program.module].find((name) => name !== undefined && !isNoModule(name));
}

/** Finds the key without a YAML parser, which takes longer to load than a program takes to assemble. */
export function moduleOfRigText(text = ''): string | undefined {
  const name = /(?:^|[{,])\s*["']?module["']?\s*:\s*["']?([\w -]+)/m.exec(text.replace(/#.*/g, ''))?.[1];
  return name === undefined ? undefined : findProfile(name)?.name;
}

/** The first name in the order, which may be `none`. Undefined if the default applies. */
export function moduleNamedFor(told: string | undefined, program: Program): string | undefined {
  return told ?? program.module ?? moduleOfRigText(program.rigFile?.text);
}

/** What to check a program for. With `none` there is still a profile, for the defaults that the linter starts from. */
export function chooseModule(told: string | undefined, program: Program): { profile: Profile; anyModule: boolean } {
  const name = moduleNamedFor(told, program);
  return { profile: profileNamed(isNoModule(name) ? undefined : name), anyModule: isNoModule(name) };
}

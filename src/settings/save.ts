// A module's settings as the text of a file.
import { identify } from '../host/identity.js';
import type { Module } from '../host/module.js';
import { formatSettings } from './file.js';
import { backedUpParameters, type Reading, readParameters, readScales, STORABLE_VARIABLES } from './read.js';

/** `variables`: the user variables that can be stored are read too. */
export async function readSettingsAsText(
  module: Module,
  { variables, signal }: { variables?: boolean; signal?: AbortSignal },
): Promise<{ text: string; readings: readonly Reading[] }> {
  const profile = await identify(module.session({ signal }));
  const specs = [...backedUpParameters(profile), ...(variables ? STORABLE_VARIABLES : [])];
  const readings = await readParameters(module, specs, { signal });
  return { text: formatSettings(profile, readings, await readScales(module, { signal })), readings };
}

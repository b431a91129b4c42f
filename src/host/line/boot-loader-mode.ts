// A module in its boot loader refuses or ignores what the firmware would do. Its version text tells that from a fault.
import { Control, VersionType } from '../../protocol/control.js';
import { encodeCommand } from '../../protocol/frames.js';
import { instruction } from '../../protocol/instructions.js';
import { loaderVersionIn } from '../../protocol/version.js';
import { AbortError, BootLoaderError } from '../errors.js';
import type { Link } from './link.js';

const QUESTION = instruction(Control.version, VersionType.text);
/** The eight characters of any version end the wait, those of a firmware too. */
const ANY_VERSION = /(?=\d{3,4}[VB]).{8}$/s;

/**
 * Gives the version of the loader at this address, if one says so twice: the text has no checksum. It sends nothing but
 * command 136, and no sync, since a loader of another kind may take any other number for something else.
 */
export async function askLoaderVersion(link: Link, tries: number, signal?: AbortSignal): Promise<string | undefined> {
  const { line, address, timeoutMs } = link;
  const question = encodeCommand(address, QUESTION);
  const heard = new Set<string>();
  for (let failures = 0; failures < tries; ) {
    if (signal?.aborted) throw new AbortError(signal);
    const text = await line.exchangeText(address, question, timeoutMs, (soFar) => ANY_VERSION.test(soFar));
    const version = loaderVersionIn(text);
    if (version && heard.has(version)) return version;
    if (!version || heard.size > 0) failures++;
    if (version) heard.add(version);
  }
  return undefined;
}

export async function refuseLoader(link: Link, signal?: AbortSignal): Promise<void> {
  const version = await askLoaderVersion(link, 1, signal);
  if (version) throw new BootLoaderError(link.line.where(link.address), version);
}

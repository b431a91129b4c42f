// What a module says that it is. Amperes, turns and rpm can be worked out only for a module that we know.
import type { Scale } from '../profile/units.js';
import { Control, VersionType } from '../protocol/control.js';
import { instruction } from '../protocol/instructions.js';
import { Status } from '../protocol/status.js';
import { InputError } from '../text/input-error.js';
import { StatusError } from './errors.js';
import type { Session } from './session.js';

const VERSION_CHARACTERS = 8;

/** The model is in the two high bytes, and the two parts of the version in the low ones. */
function formatVersionNumber(value: number): string {
  return `${value >>> 16}V${(value >>> 8) & 0xff}${String(value & 0xff).padStart(2, '0')}`;
}

/** Such as `1180V442`. A CAN reply of seven bytes lacks the last character, so there the number stands in. */
export async function readVersion(session: Session): Promise<string> {
  const { text } = await session.send(instruction(Control.version, VersionType.text));
  if (text?.length === VERSION_CHARACTERS) return text;
  const command = instruction(Control.version, VersionType.number);
  const answer = await session.send(command);
  if (text !== undefined && answer.status !== Status.ok) return text;
  return formatVersionNumber(session.check(command, answer).value);
}

/** Why physical units are not known for this module; undefined if they are. It is asked once a connection. */
export async function whyNoUnits(session: Session): Promise<string | undefined> {
  const { peer, profile } = session.link;
  peer.version ??= await readVersion(session).catch((error: unknown) => {
    if (error instanceof StatusError) return '';
    throw error;
  });
  if (Number(/\d+/.exec(peer.version)?.[0]) === profile.firmware.number >>> 16) return undefined;
  const says = peer.version === '' ? 'does not say what it is' : `says that it is a ${peer.version.trim()}`;
  return `the module at ${session.where} ${says}, and physical units are known only for the ${profile.name}`;
}

/** Throws an InputError for a module that we do not know. */
export async function requireUnits(session: Session): Promise<void> {
  const reason = await whyNoUnits(session);
  if (reason) throw new InputError(`${reason}. Use internal units: plain numbers, as in the module's manual`);
}

/** For showing values in physical units too. Undefined for a module that we do not know. */
export async function displayScale(session: Session): Promise<Scale | undefined> {
  return (await whyNoUnits(session)) ? undefined : session.scale();
}

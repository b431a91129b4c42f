// `--at TIME:CHANGE`: changes to the machine at given times of a run.
import type { Profile } from '../../profile/profile.js';
import { PULSE_US, parseSetting, parseWorldChange } from '../../rig/world-change.js';
import { clip } from '../../text/diagnostic.js';
import { InputError } from '../../text/input-error.js';
import { parseDurationUs } from '../../text/quantity.js';
import { formatTime } from '../../text/time.js';
import { flag } from '../options.js';
import type { TimedChange } from './paced-run.js';

function parseOne(profile: Profile, text: string, endUs: number): TimedChange[] {
  const [, time, key = '', value = ''] = (/^([^:=]+):([^:=]+)=([^=]+)$/.exec(text) ?? []).map((part) => part.trim());
  if (time === undefined)
    throw new InputError('expected TIME:NAME=VALUE, such as 2s:in0=high, with one --at for each change');
  const atUs = parseDurationUs(time);
  if (atUs > endUs)
    throw new InputError(`the run ends before that time, at ${formatTime(endUs)}; make it longer with --for`);
  const changeTo = (setting: unknown): TimedChange['change'] => parseWorldChange(profile, { [key]: setting });
  if (value.toLowerCase() !== 'pulse') return [{ atUs, change: changeTo(parseSetting(value)) }];
  if (!/^in\d+$/.test(key))
    throw new InputError('only an input such as in0 takes a pulse; for anything else, give two changes with --at');
  return [
    { atUs, change: changeTo('high') },
    { atUs: atUs + PULSE_US, change: changeTo('low') },
  ];
}

/** The earliest first. Changes at the same time keep their order. */
export function parseTimedChanges(profile: Profile, texts: readonly string[], endUs: number): TimedChange[] {
  return texts
    .flatMap((text) => flag(`--at ${clip(text)}`, () => parseOne(profile, text, endUs))(text))
    .sort((a, b) => a.atUs - b.atUs);
}

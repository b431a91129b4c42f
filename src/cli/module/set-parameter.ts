// `tmcl params set`: one setting by its name. Like a restore, it never starts the motor.
import { riskOf } from '../../host/effects.js';
import { HostError } from '../../host/errors.js';
import type { Module } from '../../host/module.js';
import { dropPendingMotion } from '../../host/motion/preconditions.js';
import { writeParameter } from '../../host/parameters.js';
import { parseValue } from '../../host/typed-values.js';
import { readParameter, writeCommand } from '../../host/values.js';
import { Bank } from '../../profile/global-parameters.js';
import type { ParameterSpec } from '../../profile/parameter.js';
import { describeValue } from '../../profile/units.js';
import { formatInstruction, Opcode } from '../../protocol/instructions.js';
import { whyNoSetting } from '../../settings/read.js';
import { InputError } from '../../text/input-error.js';
import { print, printJson, tell } from '../output.js';
import { confirm } from './confirm.js';

interface Flags {
  store?: boolean;
  yes?: boolean;
  json?: boolean;
}

function riskOfSetting(spec: ParameterSpec, value: number): string | undefined {
  const handsOver = spec.name === 'stepDirMode' && value !== 0;
  return handsOver ? 'lets pulses at the step input start the motor' : riskOf(writeCommand(spec, value));
}

/** Checks what it can before there is a connection, and gives the work for the module. */
export function setParameter(
  spec: ParameterSpec,
  text: string,
  { store = false, yes, json }: Flags,
): (module: Module, signal: AbortSignal) => Promise<void> {
  const { name, title, number, bank, access } = spec;
  const reason = whyNoSetting(spec);
  if (reason) throw new InputError(`the ${title} is no setting: ${reason}`);
  if (store && access !== 'RWE') throw new InputError(`the ${title} has no place in the EEPROM; leave out --store`);
  // The module stores these with every write.
  const storesItself = bank === Bank.settings && access === 'RWE';

  return async (module, signal) => {
    const session = module.session({ signal });
    const wanted = await parseValue(session, spec, text);
    const risk = riskOfSetting(spec, wanted);
    if (risk) await confirm([`${formatInstruction(writeCommand(spec, wanted))} ${risk}`], yes);
    const scale = await module.scale({ signal });
    if (bank === undefined && (await dropPendingMotion(session))) {
      tell('note: the motor was held short of its goal. MST has dropped that goal, so the new value cannot start it');
    }
    await writeParameter(session, spec, wanted);
    const value = await readParameter(session, spec);
    if (value !== wanted) throw new HostError(`the ${title} of ${session.where} reads ${value}, and not ${wanted}`);
    if (store && !storesItself) await session.execute(bank === undefined ? Opcode.STAP : Opcode.STGP, number, bank);

    const stored = store || storesItself;
    if (json) return printJson({ ok: true, name, number, bank, value, stored });
    const meaning = scale && describeValue(module.profile, spec, value, scale);
    const lasts = stored ? 'stored in the EEPROM' : 'until the next power-up';
    print(`${name} is ${value}${meaning ? ` (${meaning})` : ''}, ${lasts}`);
  };
}

// The signals of a twin, as far as the wire of any module shows them.
import type { Session } from '../host/session.js';
import { readParameter } from '../host/values.js';
import { AxisParam, type AxisParameterName } from '../profile/axis-parameters.js';
import { Bank, Setting } from '../profile/global-parameters.js';
import { PortBank } from '../profile/ports.js';
import type { Profile } from '../profile/profile.js';
import { levelToAmperes, type Scale, speedToRpm } from '../profile/units.js';
import { Control, ProgramState, StatusType } from '../protocol/control.js';
import { Opcode } from '../protocol/instructions.js';
import { InputError } from '../text/input-error.js';
import type { NamedSignal, Signal } from '../twin/api.js';
import { axisParameterOf } from '../twin/signals.js';

export type WireReader = (session: Session, scale: Scale) => Promise<number>;

const axis =
  (name: AxisParameterName): WireReader =>
  (session) =>
    readParameter(session, session.profile.parameter(name));
const port =
  (number: number, bank: number): WireReader =>
  (session) =>
    session.execute(Opcode.GIO, number, bank);

const READERS: Record<Exclude<NamedSignal, 'shaft'>, WireReader> = {
  position: axis('actualPosition'),
  target: axis('targetPosition'),
  speed: axis('actualSpeed'),
  encoder: axis('encoderPosition'),
  stallGuard: axis('loadValue'),
  leftSwitch: axis('leftSwitch'),
  rightSwitch: axis('rightSwitch'),
  // What the module commands. Whether the shaft follows, only the encoder tells.
  rpm: async (session, scale) => speedToRpm(await session.axis(AxisParam.actualSpeed), scale),
  current: async (session) => levelToAmperes(await session.axis(AxisParam.actualCurrent), session.profile),
  in0: port(0, PortBank.analogue),
  in1: port(1, PortBank.analogue),
  out0: port(0, PortBank.outputs),
  out1: port(1, PortBank.outputs),
  async state(session) {
    const state = await session.setting(Setting.applicationStatus);
    return state === ProgramState.reset ? ProgramState.stopped : state;
  },
  pc: (session) => session.setting(Setting.programCounter),
  accumulator: (session) => session.execute(Control.applicationStatus, StatusType.accumulator),
  x: (session) => session.execute(Control.applicationStatus, StatusType.x),
};

/** Throws an InputError for a signal that cannot be read from outside, or not without changing it. */
export function wireReader(profile: Profile, signal: Signal): WireReader {
  if (signal === 'shaft') throw new InputError('only a twin knows the true shaft; the wire shows "encoder"');
  if (signal.startsWith('var'))
    return (session) => session.execute(Opcode.GGP, Number(signal.slice(3)), Bank.variables);
  const spec = axisParameterOf(profile, signal);
  if (spec?.number === AxisParam.extendedErrorFlags)
    throw new InputError(`${signal} cannot be watched: reading clears it`);
  return spec ? axis(spec.name) : READERS[signal as keyof typeof READERS];
}

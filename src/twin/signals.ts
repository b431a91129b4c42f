// One vocabulary for what can be seen of a twin, in results, traces, tests and the workbench. They show axis 0.
import type { AxisParameterName } from '../profile/axis-parameters.js';
import { USER_VARIABLES } from '../profile/family.js';
import type { ParameterSpec } from '../profile/parameter.js';
import { PortBank } from '../profile/ports.js';
import type { Profile } from '../profile/profile.js';
import { ProgramState, programStateName } from '../protocol/control.js';
import { NAMED_SIGNALS, type NamedSignal, type Signal, type Signals } from './api.js';
import { FINE_PER_TURN } from './axis/mechanics.js';
import type { Reader } from './clock.js';
import { portReader, type ReadableParts } from './firmware/reads.js';

/** The parameter that `axis.NAME` or `axis.140` stands for, in any letter case. */
export function axisParameterOf(profile: Profile, signal: string): ParameterSpec<AxisParameterName> | undefined {
  const key = /^axis\.(\w+)$/i.exec(signal)?.[1]?.toLowerCase();
  if (key === undefined) return undefined;
  return profile.axisParameters.find((spec) => spec.name.toLowerCase() === key || String(spec.number) === key);
}

function variableOf(signal: string): number | undefined {
  const number = Number(/^var(\d{1,3})$/i.exec(signal)?.[1]);
  return number < USER_VARIABLES ? number : undefined;
}

/** The signal of this name in its own spelling, or undefined if there is none. */
export function parseSignal(profile: Profile, text: string): Signal | undefined {
  const variable = variableOf(text);
  if (variable !== undefined) return `var${variable}`;
  const parameter = axisParameterOf(profile, text);
  if (parameter) return `axis.${parameter.name}`;
  return NAMED_SIGNALS.find((name) => name.toLowerCase() === text.toLowerCase());
}

export class SignalReaders {
  private readonly named: Readonly<Record<NamedSignal, Reader>>;

  constructor(private readonly parts: ReadableParts) {
    const { interpreter, axes } = parts;
    const { state } = interpreter;
    const [axis] = axes;
    const { motor } = axis.parts;
    this.named = {
      state: () => (state.mode === ProgramState.reset ? ProgramState.stopped : state.mode),
      pc: () => interpreter.currentAddress,
      accumulator: () => state.accumulator,
      x: () => state.x,
      position: axis.reader('actualPosition'),
      target: axis.reader('targetPosition'),
      speed: axis.reader('actualSpeed'),
      encoder: axis.reader('encoderPosition'),
      stallGuard: axis.reader('loadValue'),
      shaft: (timeUs) => motor.shaftFineAt(timeUs) / FINE_PER_TURN,
      rpm: (timeUs) => motor.shaftRpmAt(timeUs),
      current: () => motor.driver.amperes,
      leftSwitch: axis.reader('leftSwitch'),
      rightSwitch: axis.reader('rightSwitch'),
      in0: portReader(parts, 0, PortBank.analogue),
      in1: portReader(parts, 1, PortBank.analogue),
      out0: portReader(parts, 0, PortBank.outputs),
      out1: portReader(parts, 1, PortBank.outputs),
    };
  }

  find(signal: string): Reader | undefined {
    const { profile, ram, axes } = this.parts;
    if (Object.hasOwn(this.named, signal)) return this.named[signal as NamedSignal];
    const variable = variableOf(signal);
    if (variable !== undefined) return () => ram.variables[variable] ?? 0;
    const parameter = axisParameterOf(profile, signal);
    return parameter && axes[0].reader(parameter.name);
  }

  readAll(timeUs: number): Signals {
    const signals: Record<string, number | string> = {};
    for (const name of NAMED_SIGNALS) signals[name] = this.named[name](timeUs);
    signals.state = programStateName(this.parts.interpreter.state.mode);
    for (const [number, value] of this.parts.ram.variables.entries()) if (value !== 0) signals[`var${number}`] = value;
    return signals as unknown as Signals;
  }
}

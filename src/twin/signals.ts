// Reading the signals of a twin.
import { ProgramState, programStateName } from '../protocol/control.js';
import type { AxisSignal, Signals } from './api.js';
import type { Axis } from './axis/axis.js';
import { FINE_PER_TURN } from './axis/mechanics.js';
import { splitAxis } from './axis-prefix.js';
import type { Reader } from './clock.js';
import type { ReadableParts } from './firmware/reads.js';
import { axisParameterOf, namedSignalsOf, parseSignal, variableOf } from './signal-names.js';

function readersOf(axis: Axis): Record<AxisSignal, Reader> {
  const { motor, switches } = axis.parts;
  return {
    position: axis.reader('actualPosition'),
    target: axis.reader('targetPosition'),
    speed: axis.reader('actualSpeed'),
    encoder: axis.reader('encoderPosition'),
    stallGuard: axis.reader('loadValue'),
    shaft: (timeUs) => motor.shaftFineAt(timeUs) / FINE_PER_TURN,
    rpm: (timeUs) => motor.shaftRpmAt(timeUs),
    current: (timeUs) => motor.amperesAt(timeUs),
    leftSwitch: axis.reader('leftSwitch'),
    rightSwitch: axis.reader('rightSwitch'),
    homeSwitch: () => switches.state.home,
  };
}

export class SignalReaders {
  private readonly named: ReadonlyMap<string, Reader>;

  constructor(private readonly parts: ReadableParts) {
    const { profile, interpreter, axes, inputs, ram } = parts;
    const { state } = interpreter;
    const ofModule: Record<string, Reader> = {
      state: () => (state.mode === ProgramState.reset ? ProgramState.stopped : state.mode),
      pc: () => interpreter.currentAddress,
      accumulator: () => state.accumulator,
      x: () => state.x,
    };
    for (const name of profile.inputNames) ofModule[name] = () => inputs.levelOf(name);
    for (const [port, name] of profile.outputNames.entries()) ofModule[name] = () => (ram.outputs >> port) & 1;
    const ofAxes = axes.map(readersOf);
    this.named = new Map(
      namedSignalsOf(profile).map((signal) => {
        const { axis, name } = splitAxis(signal);
        return [signal, (ofModule[signal] ?? ofAxes[axis]?.[name as AxisSignal]) as Reader];
      }),
    );
  }

  find(signal: string): Reader | undefined {
    const { profile, ram, axes } = this.parts;
    const named = this.named.get(signal);
    if (named) return named;
    const variable = variableOf(signal);
    if (variable !== undefined) return () => ram.variables[variable] ?? 0;
    const parameter = axisParameterOf(profile, signal);
    if (parameter) return axes[splitAxis(signal).axis]?.reader(parameter.name);
    return signal.startsWith('axis0.') ? this.named.get(parseSignal(profile, signal) ?? '') : undefined;
  }

  readAll(timeUs: number): Signals {
    const signals: Record<string, number | string> = {};
    for (const [name, read] of this.named) signals[name] = read(timeUs);
    signals.state = programStateName(this.parts.interpreter.state.mode);
    for (const [number, value] of this.parts.ram.variables.entries()) if (value !== 0) signals[`var${number}`] = value;
    return signals as unknown as Signals;
  }
}

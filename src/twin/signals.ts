// One vocabulary for what can be seen of a twin, in results, traces, tests and the workbench.
import { AXIS_PARAMETERS, type AxisParameterName, axisParameter } from '../profile/axis-parameters.js';
import { USER_VARIABLES } from '../profile/module.js';
import type { ParameterSpec } from '../profile/parameter.js';
import { PortBank } from '../profile/ports.js';
import { ProgramState, programStateName } from '../protocol/control.js';
import { NAMED_SIGNALS, type NamedSignal, type Signal, type Signals } from './api.js';
import type { Board } from './board.js';
import { axisReader, portReader, type Reader } from './firmware/reads.js';
import { FINE_PER_TURN } from './machine/model.js';

const axis = (name: AxisParameterName): Reader => axisReader(axisParameter(name));

const NAMED: Readonly<Record<NamedSignal, Reader>> = {
  state: ({ interpreter: { state } }) => (state.mode === ProgramState.reset ? ProgramState.stopped : state.mode),
  pc: ({ interpreter }) => interpreter.currentAddress,
  accumulator: ({ interpreter }) => interpreter.state.accumulator,
  x: ({ interpreter }) => interpreter.state.x,
  position: axis('actualPosition'),
  target: ({ registers }) => registers.written.targetPosition,
  speed: axis('actualSpeed'),
  encoder: axis('encoderPosition'),
  stallGuard: axis('loadValue'),
  shaft: ({ motion }, timeUs) => motion.drive.shaftFineAt(timeUs) / FINE_PER_TURN,
  rpm: ({ motion }, timeUs) => motion.drive.shaftRpmAt(timeUs),
  current: ({ motion }) => motion.drive.driver.amperes,
  leftSwitch: axis('leftSwitch'),
  rightSwitch: axis('rightSwitch'),
  in0: portReader(0, PortBank.analogue),
  in1: portReader(1, PortBank.analogue),
  out0: portReader(0, PortBank.outputs),
  out1: portReader(1, PortBank.outputs),
};

/** The parameter that `axis.NAME` or `axis.140` stands for, in any letter case. */
export function axisParameterOf(signal: string): ParameterSpec<AxisParameterName> | undefined {
  const key = /^axis\.(\w+)$/i.exec(signal)?.[1]?.toLowerCase();
  if (key === undefined) return undefined;
  return AXIS_PARAMETERS.find((spec) => spec.name.toLowerCase() === key || String(spec.number) === key);
}

function variableOf(signal: string): number | undefined {
  const number = Number(/^var(\d{1,3})$/i.exec(signal)?.[1]);
  return number < USER_VARIABLES ? number : undefined;
}

/** The signal of this name in its own spelling, or undefined if there is none. */
export function parseSignal(text: string): Signal | undefined {
  const variable = variableOf(text);
  if (variable !== undefined) return `var${variable}`;
  const parameter = axisParameterOf(text);
  if (parameter) return `axis.${parameter.name}`;
  return NAMED_SIGNALS.find((name) => name.toLowerCase() === text.toLowerCase());
}

export function signalReader(signal: string): Reader | undefined {
  if (Object.hasOwn(NAMED, signal)) return NAMED[signal as NamedSignal];
  const variable = variableOf(signal);
  if (variable !== undefined) return ({ ram }) => ram.variables[variable] ?? 0;
  const parameter = axisParameterOf(signal);
  return parameter && axisReader(parameter);
}

export function readSignals(board: Board): Signals {
  const signals: Record<string, number | string> = {};
  for (const name of NAMED_SIGNALS) signals[name] = NAMED[name](board, board.clock.nowUs);
  signals.state = programStateName(board.interpreter.state.mode);
  for (const [number, value] of board.ram.variables.entries()) if (value !== 0) signals[`var${number}`] = value;
  return signals as unknown as Signals;
}

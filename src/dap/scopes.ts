// What the editor's Variables view shows: variables, registers, each axis, and the inputs and outputs.
import type { DebugProtocol } from '@vscode/debugprotocol';
import { SHOWN_FLAGS } from '../debugger/program-state.js';
import { variablesInUse } from '../language/service/variables.js';
import { USER_VARIABLES } from '../profile/family.js';
import { InputError } from '../text/input-error.js';
import { formatTime } from '../text/time.js';
import { AXIS_SIGNALS, type Signal } from '../twin/api.js';
import { hasSignal, parameterSignal, signalOn } from '../twin/signal-names.js';
import type { Run } from './run.js';
import { isSwitch, setValue, showSignal } from './values.js';

interface Row {
  name: string;
  /** A signal, a fixed text, or rows of its own. */
  content: { signal: Signal; canBeSet?: boolean } | string | Group;
}

interface Group {
  name: string;
  rows(): Row[];
}

function variableRows({ twin, launch }: Run): Row[] {
  const names = new Map(variablesInUse(launch.assembly).map(([name, number]) => [number, name]));
  return Array.from({ length: USER_VARIABLES }, (_, number) => number)
    .filter((number) => names.has(number) || twin.read(`var${number}`) !== 0)
    .map((number) => ({
      name: names.get(number) ?? `var${number}`,
      content: { signal: `var${number}`, canBeSet: true },
    }));
}

function registerRows({ twin }: Run): Row[] {
  const { flags } = twin.inspect();
  const set = Object.entries(SHOWN_FLAGS).flatMap(([name, flag]) => (flags[flag] ? name : []));
  return [
    ...(['accumulator', 'x', 'pc'] as const).map((signal) => ({ name: signal, content: { signal } })),
    { name: 'flags', content: set.join(' ') || 'none' },
    { name: 'time', content: formatTime(twin.nowUs) },
  ];
}

function axisRows({ twin }: Run, axis: number, parameters: Group): Row[] {
  const signals = AXIS_SIGNALS.filter((name) => hasSignal(twin.profile.axis(axis), name)).map((name) => ({
    name,
    content: { signal: signalOn(axis, name), canBeSet: isSwitch(name) },
  }));
  return [...signals, { name: parameters.name, content: parameters }];
}

export class Scopes {
  private readonly shown: Group[];
  /** The protocol's reference of a group is its index plus 1. */
  private readonly groups: Group[];

  constructor(private readonly run: Run) {
    const { axisProfiles, inputNames, outputNames } = run.twin.profile;
    const ofSignals = (name: string, signals: readonly Signal[], canBeSet: boolean): Group => ({
      name,
      rows: () => signals.map((signal) => ({ name: signal, content: { signal, canBeSet } })),
    });
    const parameters = axisProfiles.map(({ number, parameters }) => ({
      name: 'parameters',
      rows: () =>
        parameters.map(({ name, number: own }) => ({
          name: `${own} ${name}`,
          content: { signal: parameterSignal(number, name) },
        })),
    }));
    this.shown = [
      { name: 'Variables', rows: () => variableRows(run) },
      { name: 'Registers', rows: () => registerRows(run) },
      ...parameters.map((group, axis) => ({ name: `Axis ${axis}`, rows: () => axisRows(run, axis, group) })),
      ofSignals('Inputs', inputNames, true),
      ofSignals('Outputs', outputNames, false),
    ];
    this.groups = [...this.shown, ...parameters];
  }

  list(): DebugProtocol.Scope[] {
    return this.shown.map(({ name }, index) => ({ name, variablesReference: index + 1, expensive: false }));
  }

  variables(reference: number): DebugProtocol.Variable[] {
    return this.run.change((twin) =>
      this.rowsOf(reference).map(({ name, content }): DebugProtocol.Variable => {
        const readOnly = { name, variablesReference: 0, presentationHint: { attributes: ['readOnly'] } };
        if (typeof content === 'string') return { ...readOnly, value: content };
        if ('rows' in content) return { ...readOnly, value: '', variablesReference: this.groups.indexOf(content) + 1 };
        const shown = { value: showSignal(twin, content.signal), evaluateName: content.signal };
        return content.canBeSet ? { name, variablesReference: 0, ...shown } : { ...readOnly, ...shown };
      }),
    );
  }

  /** Gives the value that the twin has afterwards. */
  set(reference: number, name: string, text: string): string {
    const { content } = this.rowsOf(reference).find((row) => row.name === name) ?? {};
    if (typeof content !== 'object' || !('signal' in content) || !content.canBeSet)
      throw new InputError(`${name} cannot be set here. Use a direct command in the debug console.`);
    setValue(this.run, content.signal, text);
    return showSignal(this.run.twin, content.signal);
  }

  /** For the end of a run, when the editor's view closes. */
  summary(): string {
    const wanted = (name: string): boolean => /^(position|shaft)$/.test(name);
    const lines = this.shown.flatMap(({ name: group }, index) => {
      const all = this.variables(index + 1);
      const kept = group.startsWith('Axis') ? all.filter(({ name }) => wanted(name)) : all;
      const isTold = kept.length > 0 && group !== 'Registers' && group !== 'Inputs';
      return isTold ? `${group}: ${kept.map(({ name, value }) => `${name} ${value}`).join(', ')}` : [];
    });
    return lines.join('\n');
  }

  private rowsOf(reference: number): Row[] {
    const group = this.groups[reference - 1];
    if (!group) throw new InputError(`There is no group of variables with the reference ${reference}.`);
    return group.rows();
  }
}

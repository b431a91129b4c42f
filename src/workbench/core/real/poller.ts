// Keeps the values of a real module fresh. On a slow line, what moves fast is read more often than the rest.
import { StatusError } from '../../../host/errors.js';
import { readSupplyVolts } from '../../../host/motion/causes.js';
import type { Session } from '../../../host/session.js';
import { RampMode } from '../../../profile/axis-parameters.js';
import type { AxisProfile } from '../../../profile/axis-profile.js';
import { TEMPERATURE_PORT } from '../../../profile/ports.js';
import type { Profile } from '../../../profile/profile.js';
import { microstepsPerTurn, type Scale, speedToRpm } from '../../../profile/units.js';
import { Opcode } from '../../../protocol/instructions.js';
import { whyNotOnWire, wireReader } from '../../../recording/wire-signals.js';
import { INTERPRETER_SIGNALS, type Signal } from '../../../twin/api.js';
import { withAxis } from '../../../twin/axis-prefix.js';
import { namedSignalsOf, parameterSignal, parseSignal, signalOn } from '../../../twin/signal-names.js';
import type { Live, ModuleFacts } from '../messages.js';

const SLOW_SIGNALS = ['target', 'current', 'leftSwitch', 'rightSwitch', 'homeSwitch'];
const SCALE = ['pulseDivisor', 'rampDivisor', 'microstepResolution'] as const;
/** A round reads the others in turn for this long. */
const TURN_MS = 50;
const FACTS_MS = 2000;

/** Instructions alternate, since the host library checks twice when one gives the same value twice in a row. */
function alternate(many: readonly Signal[], few: readonly Signal[]): Signal[] {
  return [...many.flatMap((signal, index) => [...few.slice(index, index + 1), signal]), ...few.slice(many.length)];
}

export class Poller {
  /** The numbers of the user variables to read. */
  variables: readonly number[] = [];
  /** What the scope shows beyond the usual. */
  extraSignals: readonly Signal[] = [];
  private facts: ModuleFacts | undefined;
  private factsDueMs = 0;
  private readonly values = new Map<Signal, number>();
  private readonly inTurn: readonly Signal[];
  /** By axis, what each round reads unless the axis stands. */
  private readonly whileMoving: readonly Signal[][];
  private turn = 0;

  constructor(readonly profile: Profile) {
    const { axisProfiles, inputNames, outputNames, vsenseDoublesCurrent, axes } = profile;
    const parameters = ['rampMode', ...SCALE, ...(vsenseDoublesCurrent ? (['vsense'] as const) : [])] as const;
    // With several axes, a round leaves out the load of those that stand.
    const signals = axes > 1 ? [...SLOW_SIGNALS, 'stallGuard'] : SLOW_SIGNALS;
    const ofAxes = axisProfiles.flatMap(({ number }) => [
      ...signals.map((signal) => withAxis(number, signal)),
      ...parameters.map((name) => parameterSignal(number, name)),
    ]);
    this.inTurn = alternate(this.onWire(ofAxes), [...INTERPRETER_SIGNALS, ...inputNames, ...outputNames]);
    this.whileMoving = axisProfiles.map(({ number }) =>
      this.onWire([signalOn(number, 'speed'), signalOn(number, 'stallGuard')]),
    );
  }

  value(signal: Signal): number {
    return this.values.get(signal) ?? 0;
  }

  liveValues(): Pick<Live, 'signals' | 'axes' | 'variables' | 'facts'> {
    const signals = new Map(namedSignalsOf(this.profile).map((name) => [name, this.value(name)]));
    const axes = this.profile.axisProfiles.map((axis) => {
      const [{ number }, scale] = [axis, this.scaleOf(axis)];
      const turns = this.value(signalOn(number, 'position')) / microstepsPerTurn(scale.microstepResolution);
      signals.set(signalOn(number, 'rpm'), speedToRpm(this.value(signalOn(number, 'speed')), scale));
      signals.set(signalOn(number, 'shaft'), turns);
      return { scale, hasTarget: this.value(parameterSignal(number, 'rampMode')) !== RampMode.velocity };
    });
    const known = this.variables.filter((number) => this.values.has(`var${number}`));
    return {
      signals: Object.fromEntries(signals) as Live['signals'],
      axes,
      facts: this.facts,
      variables: Object.fromEntries(known.map((number) => [number, this.value(`var${number}`)])),
    };
  }

  async round(session: Session): Promise<void> {
    for (const [number, whileMoving] of this.whileMoving.entries()) {
      const [position, speed] = [signalOn(number, 'position'), signalOn(number, 'speed')];
      const before = this.values.get(position);
      await this.read(session, [position]);
      const stands = this.profile.axes > 1 && this.value(position) === before && this.value(speed) === 0;
      if (!stands) await this.read(session, whileMoving);
    }
    await this.read(session, this.extraSignals);
    const others = [...this.inTurn, ...this.variables.map((number) => `var${number}` as const)];
    const untilMs = this.turn === 0 ? Infinity : performance.now() + TURN_MS;
    for (let left = others.length; left > 0 && performance.now() < untilMs; left--) {
      await this.read(session, [others[this.turn++ % others.length] as Signal]);
    }
  }

  /** Does nothing if they were read a moment ago. */
  async readFacts(session: Session): Promise<void> {
    if (performance.now() < this.factsDueMs) return;
    this.factsDueMs = performance.now() + FACTS_MS;
    const { port, bank } = TEMPERATURE_PORT;
    const hasSensor = this.profile.ports.includes(TEMPERATURE_PORT);
    this.facts = {
      version: session.link.peer.version ?? '',
      supplyVolts: await readSupplyVolts(session),
      temperatureCelsius: hasSensor ? await session.tryRead(Opcode.GIO, port, bank) : undefined,
    };
  }

  /** For right after a step, when a person waits to see where it led. */
  readInterpreter(session: Session): Promise<void> {
    return this.read(session, INTERPRETER_SIGNALS);
  }

  private onWire(names: readonly string[]): Signal[] {
    const { profile } = this;
    return names.flatMap((name) => parseSignal(profile, name) ?? []).filter((signal) => !whyNotOnWire(profile, signal));
  }

  private scaleOf({ number, defaults }: AxisProfile): Scale {
    const scale = { ...this.profile.factoryScale, vsense: this.values.get(parameterSignal(number, 'vsense')) };
    for (const name of SCALE) scale[name] = this.values.get(parameterSignal(number, name)) ?? defaults[name];
    return scale;
  }

  private async read(session: Session, signals: readonly Signal[]): Promise<void> {
    const scales = this.profile.axisProfiles.map((axis) => this.scaleOf(axis));
    for (const signal of signals) {
      try {
        this.values.set(signal, await wireReader(this.profile, signal)(session, scales));
      } catch (error) {
        // A firmware that lacks one of these still shows the others.
        if (!(error instanceof StatusError)) throw error;
      }
    }
  }
}

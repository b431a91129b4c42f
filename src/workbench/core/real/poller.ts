// Keeps the values of a real module fresh. On a slow line, what moves fast is read more often than the rest.
import { StatusError } from '../../../host/errors.js';
import type { Session } from '../../../host/session.js';
import { RampMode } from '../../../profile/axis-parameters.js';
import type { Profile } from '../../../profile/profile.js';
import { microstepsPerTurn, type Scale, speedToRpm } from '../../../profile/units.js';
import { wireReader } from '../../../recording/wire-signals.js';
import { NAMED_SIGNALS, type Signal } from '../../../twin/api.js';
import type { Live } from '../messages.js';

const EVERY_ROUND: readonly Signal[] = ['position', 'speed', 'stallGuard'];
const INTERPRETER: readonly Signal[] = ['state', 'pc', 'accumulator', 'x'];
// Instructions alternate, since the host library checks twice when one gives the same value twice in a row.
// biome-ignore format: a table
const IN_TURN: readonly Signal[] = [
  'state', 'target', 'pc', 'current', 'accumulator', 'leftSwitch', 'in0', 'rightSwitch', 'in1', 'axis.rampMode',
  'out0', 'axis.pulseDivisor', 'out1', 'axis.rampDivisor', 'x', 'axis.microstepResolution',
];
/** A round reads the others in turn for this long. */
const TURN_MS = 50;

export class Poller {
  /** The numbers of the user variables to read. */
  variables: readonly number[] = [];
  private readonly values = new Map<Signal, number>();
  private turn = 0;

  constructor(private readonly profile: Profile) {}

  value(signal: Signal): number {
    return this.values.get(signal) ?? 0;
  }

  liveValues(): Pick<Live, 'signals' | 'scale' | 'hasTarget' | 'variables'> {
    const scale = { ...this.profile.factoryScale };
    for (const name of Object.keys(scale) as (keyof Scale)[])
      scale[name] = this.values.get(`axis.${name}`) ?? scale[name];
    const signals = Object.fromEntries(NAMED_SIGNALS.map((name) => [name, this.value(name)])) as Live['signals'];
    signals.rpm = speedToRpm(signals.speed, scale);
    signals.shaft = signals.position / microstepsPerTurn(scale.microstepResolution);
    const known = this.variables.filter((number) => this.values.has(`var${number}`));
    return {
      signals,
      scale,
      hasTarget: this.value('axis.rampMode') !== RampMode.velocity,
      variables: Object.fromEntries(known.map((number) => [number, this.value(`var${number}`)])),
    };
  }

  async round(session: Session): Promise<void> {
    await this.read(session, EVERY_ROUND);
    const others = [...IN_TURN, ...this.variables.map((number) => `var${number}` as const)];
    const untilMs = this.turn === 0 ? Infinity : performance.now() + TURN_MS;
    for (let left = others.length; left > 0 && performance.now() < untilMs; left--) {
      await this.read(session, [others[this.turn++ % others.length] as Signal]);
    }
  }

  /** For right after a step, when a person waits to see where it led. */
  readInterpreter(session: Session): Promise<void> {
    return this.read(session, INTERPRETER);
  }

  private async read(session: Session, signals: readonly Signal[]): Promise<void> {
    for (const signal of signals) {
      try {
        this.values.set(signal, await wireReader(this.profile, signal)(session, this.profile.factoryScale));
      } catch (error) {
        // A firmware that lacks one of these still shows the others.
        if (!(error instanceof StatusError)) throw error;
      }
    }
  }
}

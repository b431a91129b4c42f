// The general-purpose inputs. The world sets their levels, and a switch that shares one can make it high too.
import { Interrupt } from '../../profile/interrupts.js';
import type { InputName } from '../../profile/ports.js';
import type { Profile } from '../../profile/profile.js';
import type { Axis } from '../axis/axis.js';
import type { World } from '../world.js';
import type { Interrupts } from './interrupts.js';

export class Inputs {
  /** A bit for each input. */
  readonly state = { high: 0, fromWorld: 0, fromSwitches: 0 };

  constructor(
    private readonly profile: Profile,
    private readonly world: World,
    private readonly interrupts: Interrupts,
  ) {
    this.readWorld();
    this.state.high = this.state.fromWorld;
  }

  levelOf(name: InputName): number {
    const { inputNames, analogueMax } = this.profile;
    const isDriven = this.state.fromSwitches !== 0 && this.state.fromSwitches & (1 << inputNames.indexOf(name));
    return isDriven ? analogueMax : (this.world[name] ?? 0);
  }

  /** After a change of the world. `update` must follow. */
  readWorld(): void {
    const { inputs, inputNames, digitalThreshold } = this.profile;
    this.state.fromWorld = 0;
    for (const [input, name] of inputNames.slice(0, inputs).entries()) {
      if ((this.world[name] ?? 0) >= digitalThreshold) this.state.fromWorld |= 1 << input;
    }
  }

  /** Tells the interrupts of each input that has changed. */
  update(axes: readonly Axis[]): void {
    const { state } = this;
    const before = state.high;
    state.fromSwitches = axes.reduce((bits, { parts }) => bits | parts.switches.state.inputsDriven, 0);
    state.high = state.fromWorld | state.fromSwitches;
    for (let input = 0; input < this.profile.inputs; input++) {
      if (((before ^ state.high) >> input) & 1)
        this.interrupts.noteEdge(Interrupt.input0 + input, (state.high >> input) & 1);
    }
  }
}

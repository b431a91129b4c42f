// The switches, which follow the shaft, and the left, right and home inputs that they are wired to.
import type { SwitchInputs } from '../../profile/axis-profile.js';
import type { SwitchName } from '../../profile/search-modes.js';
import type { AxisWorld } from '../world.js';
import type { Mechanics, SwitchSpan } from './mechanics.js';
import { distanceAhead } from './segment.js';

/** What the module adds to the level of a switch. */
export interface SwitchSurroundings {
  /** The level that the world puts on a general-purpose input, apart from any switch. */
  isInputHigh(input: number): boolean;
  /** Whether the limit switch polarity is set for this axis. */
  invertsLimitSwitches(): boolean;
}

export class Switches {
  readonly state = {
    /** A bit for each switch of the machine. */
    pressed: 0,
    /** A bit for each general-purpose input that a switch makes high. */
    inputsDriven: 0,
    /** As the firmware reads them: 1 is triggered. */
    left: 0,
    right: 0,
    home: 0,
  };
  /** For each input, the bits of its switches in `pressed`. */
  private readonly wiredTo: Record<SwitchName, number> = { left: 0, right: 0, home: 0 };

  constructor(
    private readonly mechanics: Mechanics,
    private readonly world: AxisWorld,
    private readonly inputs: SwitchInputs,
    private readonly surroundings: SwitchSurroundings,
  ) {
    for (const [index, { input }] of mechanics.switches.entries()) this.wiredTo[input] |= 1 << index;
  }

  follow(shaftFine: number): void {
    const { state, mechanics, world, wiredTo, inputs } = this;
    let pressed = 0;
    for (let index = 0; index < mechanics.switches.length; index++) {
      const { fromFine, toFine } = mechanics.switches[index] as SwitchSpan;
      const margin = state.pressed & (1 << index) ? mechanics.hysteresisFine : 0;
      if (shaftFine >= fromFine - margin && shaftFine <= toFine + margin) pressed |= 1 << index;
    }
    state.pressed = pressed;
    state.inputsDriven = 0;
    const inverted = this.surroundings.invertsLimitSwitches() ? 1 : 0;
    state.left = this.levelOf(wiredTo.left, world.leftSwitch, inputs.left) ^ inverted;
    state.right = this.levelOf(wiredTo.right, world.rightSwitch, inputs.right) ^ inverted;
    if (world.homeSwitch !== undefined) state.home = this.levelOf(wiredTo.home, world.homeSwitch, inputs.home);
  }

  /** How far the shaft can turn until a switch changes. */
  fineToNextEdge(shaftFine: number, direction: number): number {
    const { switches, hysteresisFine } = this.mechanics;
    let distance = Infinity;
    for (let index = 0; index < switches.length; index++) {
      const { fromFine, toFine } = switches[index] as SwitchSpan;
      const isPressed = (this.state.pressed & (1 << index)) !== 0;
      const edge = isPressed === direction > 0 ? toFine : fromFine;
      distance = Math.min(
        distance,
        distanceAhead(shaftFine, direction, isPressed ? edge + direction * (hysteresisFine + 1) : edge),
      );
    }
    return distance;
  }

  /** Assumed: an input with no switch is low. With no cable, the pull-up resistor makes it high. */
  private levelOf(switches: number, forced: AxisWorld['leftSwitch'], input: number | undefined): number {
    const { state, world } = this;
    const { normallyOpen } = this.mechanics;
    let isHigh = switches !== 0 && ((state.pressed & switches) !== 0) !== normallyOpen;
    if (forced !== 'auto') isHigh = (forced === 1) !== normallyOpen;
    else if (world.driverFaults.length > 0 && world.driverFaults.includes('switchCableOff')) isHigh = true;
    if (input === undefined) return isHigh ? 1 : 0;
    if (isHigh) state.inputsDriven |= 1 << input;
    return isHigh || this.surroundings.isInputHigh(input) ? 1 : 0;
  }
}

// The limit and reference switches, which follow the shaft, and the two inputs that they are wired to.
import type { AxisWorld } from '../world.js';
import type { Mechanics } from './mechanics.js';
import { distanceAhead } from './segment.js';

export class Switches {
  readonly state = { left: false, right: false, reference: false, leftInput: 0, rightInput: 0 };

  constructor(
    private readonly mechanics: Mechanics,
    private readonly world: AxisWorld,
  ) {}

  follow(shaftFine: number): void {
    const { state, mechanics, world } = this;
    const { hysteresisFine } = mechanics;
    state.left = shaftFine <= mechanics.leftSwitchFine + (state.left ? hysteresisFine : 0);
    state.right = shaftFine >= mechanics.rightSwitchFine - (state.right ? hysteresisFine : 0);
    const margin = state.reference ? hysteresisFine : 0;
    state.reference =
      shaftFine >= mechanics.referenceFromFine - margin && shaftFine <= mechanics.referenceToFine + margin;
    // The switches are normally closed, so with no cable both read as triggered.
    const cableOff = world.driverFaults.length > 0 && world.driverFaults.includes('switchCableOff');
    state.leftInput =
      world.leftSwitch !== 'auto' ? world.leftSwitch : cableOff || state.left || state.reference ? 1 : 0;
    state.rightInput = world.rightSwitch !== 'auto' ? world.rightSwitch : cableOff || state.right ? 1 : 0;
  }

  /** How far the shaft can turn until a switch changes. */
  fineToNextEdge(shaftFine: number, direction: number): number {
    const { state, mechanics } = this;
    const beyond = mechanics.hysteresisFine + 1;
    const near = direction > 0 ? mechanics.referenceFromFine : mechanics.referenceToFine;
    const far = direction > 0 ? mechanics.referenceToFine : mechanics.referenceFromFine;
    return Math.min(
      distanceAhead(shaftFine, direction, mechanics.leftSwitchFine + (state.left ? beyond : 0)),
      distanceAhead(shaftFine, direction, mechanics.rightSwitchFine - (state.right ? beyond : 0)),
      distanceAhead(shaftFine, direction, state.reference ? far + direction * beyond : near),
    );
  }
}

// The limit and reference switches, which follow the shaft, and the two inputs that they are wired to.
import { distanceAhead } from '../chips/segment.js';
import type { Model } from './model.js';
import type { World } from './world.js';

export class Switches {
  readonly state = { left: false, right: false, reference: false, leftInput: 0, rightInput: 0 };

  constructor(
    private readonly model: Model,
    private readonly world: World,
  ) {}

  follow(shaftFine: number): void {
    const { state, model, world } = this;
    const { hysteresisFine } = model;
    state.left = shaftFine <= model.leftSwitchFine + (state.left ? hysteresisFine : 0);
    state.right = shaftFine >= model.rightSwitchFine - (state.right ? hysteresisFine : 0);
    const margin = state.reference ? hysteresisFine : 0;
    state.reference = shaftFine >= model.referenceFromFine - margin && shaftFine <= model.referenceToFine + margin;
    // The switches are normally closed, so with no cable both read as triggered.
    const cableOff = world.driverFaults.length > 0 && world.driverFaults.includes('switchCableOff');
    state.leftInput =
      world.leftSwitch !== 'auto' ? world.leftSwitch : cableOff || state.left || state.reference ? 1 : 0;
    state.rightInput = world.rightSwitch !== 'auto' ? world.rightSwitch : cableOff || state.right ? 1 : 0;
  }

  /** How far the shaft can turn until a switch changes. */
  fineToNextEdge(shaftFine: number, direction: number): number {
    const { state, model } = this;
    const beyond = model.hysteresisFine + 1;
    const near = direction > 0 ? model.referenceFromFine : model.referenceToFine;
    const far = direction > 0 ? model.referenceToFine : model.referenceFromFine;
    return Math.min(
      distanceAhead(shaftFine, direction, model.leftSwitchFine + (state.left ? beyond : 0)),
      distanceAhead(shaftFine, direction, model.rightSwitchFine - (state.right ? beyond : 0)),
      distanceAhead(shaftFine, direction, state.reference ? far + direction * beyond : near),
    );
  }
}

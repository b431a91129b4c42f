// Where the motor really is. The driver turns a magnetic field; the shaft follows it unless something holds it.
import { FINE_PER_FULL_STEP, type Mechanics } from './mechanics.js';
import { distanceAhead } from './segment.js';

/** The field repeats every four full steps, so a shaft that slips falls back by a multiple of that. */
const POLE_FINE = 4 * FINE_PER_FULL_STEP;

export class ShaftState {
  /** The field's angle as of the last update. */
  fieldFine = 0;
  /** How far the shaft has fallen behind the field for good. */
  slipFine = 0;
  heldBy: 'nothing' | 'hardStop' | 'load' = 'nothing';
  heldAtFine = 0;
  /** Held while the field tries to turn it. */
  stalled = false;

  constructor(positionFine: number) {
    this.fieldFine = positionFine;
  }
}

export class Shaft {
  readonly state: ShaftState;

  constructor(private readonly mechanics: Mechanics) {
    this.state = new ShaftState(mechanics.startFine);
  }

  get follows(): boolean {
    return this.state.heldBy === 'nothing';
  }

  /** The shaft's angle when the field has turned by this much more. */
  positionFine(fieldTurnedFine = 0): number {
    const { state } = this;
    return this.follows ? state.fieldFine + fieldTurnedFine - state.slipFine : state.heldAtFine;
  }

  /** Whether the field has run so far ahead that the shaft will settle at another pole. */
  get isSlipping(): boolean {
    return (
      !this.follows && Math.abs(this.state.fieldFine - this.state.slipFine - this.state.heldAtFine) > POLE_FINE / 2
    );
  }

  /**
   * Decides whether the shaft follows from now on. Assumed: it stops at once when the load is too much, and catches
   * on again only when the load allows it and the field is `slow`.
   */
  engage(direction: number, overloaded: boolean, slow: boolean): void {
    const { state } = this;
    if (this.follows) this.keepWithinStops();
    if (overloaded && direction !== 0 && !this.pushesOnStop(direction)) {
      state.heldAtFine = this.positionFine();
      state.heldBy = 'load';
    } else if (state.heldBy === 'load' ? slow && !overloaded : state.heldBy === 'hardStop' && direction !== 0) {
      if (this.pushesOnStop(direction)) state.heldBy = 'hardStop';
      else this.catchOn();
    }
    state.stalled = direction !== 0 && (state.heldBy === 'load' || this.pushesOnStop(direction));
  }

  /** How far the field can turn until the shaft meets a stop, leaves one, or starts to slip. */
  fineToNextChange(direction: number): number {
    const { state, mechanics } = this;
    const free = state.fieldFine - state.slipFine;
    if (this.follows)
      return distanceAhead(free, direction, direction > 0 ? mechanics.rightStopFine + 1 : mechanics.leftStopFine - 1);
    return distanceAhead(free, direction, state.heldAtFine + (state.stalled ? direction * (POLE_FINE / 2 + 1) : 0));
  }

  private pushesOnStop(direction: number): boolean {
    if (this.follows || direction === 0) return false;
    return this.state.heldAtFine === (direction > 0 ? this.mechanics.rightStopFine : this.mechanics.leftStopFine);
  }

  /** The rotor snaps to the nearest pole. */
  private catchOn(): void {
    const { state } = this;
    const lagFine = state.fieldFine - state.slipFine - state.heldAtFine;
    state.slipFine += Math.sign(lagFine) * Math.ceil(Math.abs(lagFine) / POLE_FINE - 0.5) * POLE_FINE;
    state.heldBy = 'nothing';
    this.keepWithinStops();
  }

  private keepWithinStops(): void {
    const { state, mechanics } = this;
    const free = state.fieldFine - state.slipFine;
    if (free >= mechanics.leftStopFine && free <= mechanics.rightStopFine) return;
    state.heldBy = 'hardStop';
    state.heldAtFine = free < mechanics.leftStopFine ? mechanics.leftStopFine : mechanics.rightStopFine;
  }
}

// The reference search: a state machine that runs in the background and steers the motor by the switch inputs.
import { SearchMode } from '../../profile/axis-parameters.js';
import type { AxisValues } from './registers.js';

/** RFS STATUS reports these numbers. Only "0 is idle" is documented. */
const Phase = {
  idle: 0,
  leavingRight: 1,
  seekingRight: 2,
  seekingLeft: 3,
  crossingReference: 4,
  creepingOff: 5,
  creepingOn: 6,
  goingToZero: 7,
} as const;

export class SearchState {
  phase: number = Phase.idle;
  mode: number = SearchMode.left;
  /** Places on the ramp generator's odometer. */
  rightSteps = 0;
  firstEdgeSteps = 0;
  zeroSteps = 0;
}

/** What the search does to the motor. */
export interface SearchMotor {
  rotate(speed: number): void;
  goTo(steps: number, speed: number): void;
  /** The motor rests on the zero point. `distance` is that to the right switch, if it was measured. */
  finish(distance: number | undefined): void;
}

export interface SearchInputs {
  left: boolean;
  leftChanged: boolean;
  right: boolean;
  direction: number;
  steps: number;
}

export class ReferenceSearch {
  readonly state = new SearchState();

  constructor(
    private readonly values: AxisValues,
    private readonly motor: SearchMotor,
  ) {}

  get active(): boolean {
    return this.state.phase !== Phase.idle;
  }

  start(onRightSwitch: boolean): void {
    const { state, values } = this;
    state.mode = values.referenceSearchMode;
    if (state.mode === SearchMode.left) this.enter(Phase.seekingLeft, -values.referenceSearchSpeed);
    else if (onRightSwitch) this.enter(Phase.leavingRight, -values.referenceSwitchSpeed);
    else this.enter(Phase.seekingRight, values.referenceSearchSpeed);
  }

  abort(): void {
    if (this.active) this.enter(Phase.idle, 0);
  }

  /**
   * Takes the next step if its condition has come, and gives whether it did. The calibration waits for edges in the
   * right direction, because braking can carry the shaft right through a narrow switch.
   */
  proceed({ left, leftChanged, right, direction, steps }: SearchInputs): boolean {
    const { state } = this;
    const { phase, mode } = state;
    const { referenceSearchSpeed: fast, referenceSwitchSpeed: slow } = this.values;
    const opened = leftChanged && !left;
    if (phase === Phase.leavingRight && !right) {
      this.enter(Phase.seekingRight, fast);
    } else if (phase === Phase.seekingRight && right) {
      state.rightSteps = steps;
      this.enter(Phase.seekingLeft, -fast);
    } else if (phase === Phase.seekingLeft && left) {
      if (mode === SearchMode.rightThenReference) this.enter(Phase.crossingReference, -slow);
      else this.enter(Phase.creepingOff, slow);
    } else if (phase === Phase.crossingReference && opened && direction < 0) {
      state.firstEdgeSteps = steps;
      this.enter(Phase.creepingOff, slow);
    } else if (phase === Phase.creepingOff && opened && direction > 0 && mode !== SearchMode.rightThenReference) {
      state.firstEdgeSteps = steps;
      this.enter(Phase.creepingOn, -slow);
    } else if (
      phase === Phase.creepingOff ? opened && direction > 0 : phase === Phase.creepingOn && leftChanged && left
    ) {
      state.zeroSteps = Math.floor((state.firstEdgeSteps + steps) / 2);
      state.phase = Phase.goingToZero;
      this.motor.goTo(state.zeroSteps, slow);
    } else if (phase === Phase.goingToZero && direction === 0 && steps === state.zeroSteps) {
      state.phase = Phase.idle;
      this.motor.finish(mode === SearchMode.left ? undefined : Math.abs(state.rightSteps - state.zeroSteps));
    }
    return state.phase !== phase;
  }

  private enter(phase: number, speed: number): void {
    this.state.phase = phase;
    this.motor.rotate(speed);
  }
}

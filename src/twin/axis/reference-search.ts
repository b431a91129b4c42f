// The reference search: a state machine that runs in the background and steers the motor by the switch inputs.
import { type SearchPlan, type SwitchName, searchPlan, sideOf } from '../../profile/search-modes.js';
import type { AxisValues } from './registers.js';

/** RFS STATUS reports these numbers. Only "0 is idle" is documented. "Far" is the limit switch at the other end. */
const Phase = {
  idle: 0,
  leavingFar: 1,
  seekingFar: 2,
  seeking: 3,
  crossing: 4,
  creepingOff: 5,
  creepingOn: 6,
  goingToZero: 7,
} as const;

export class SearchState {
  phase: number = Phase.idle;
  plan: SearchPlan = searchPlan(1);
  /** That of the plan, until a search for the home switch turns round. */
  heading = -1;
  /** Places on the ramp generator's odometer. */
  farSteps = 0;
  firstEdgeSteps = 0;
  zeroSteps = 0;
}

/** What the search does to the motor. */
export interface SearchMotor {
  rotate(speed: number): void;
  goTo(steps: number, speed: number): void;
  /** The motor rests on the zero point. `distance` is that to the far switch, if it was measured. */
  finish(distance: number | undefined): void;
}

type Levels = Readonly<Record<SwitchName, number>>;

export class ReferenceSearch {
  readonly state = new SearchState();

  constructor(
    private readonly values: AxisValues,
    private readonly motor: SearchMotor,
  ) {}

  get active(): boolean {
    return this.state.phase !== Phase.idle;
  }

  /** Assumed: the only limit switch that stops a search is the second one of a search that turns round at the first. */
  suspendsLimit(side: 'left' | 'right'): boolean {
    const { phase, plan } = this.state;
    return phase !== Phase.idle && (!plan.turnsAtLimit || side === sideOf(plan.heading));
  }

  start(levels: Levels): void {
    const { state, values } = this;
    state.plan = searchPlan(values.referenceSearchMode);
    const { heading, farFirst } = state.plan;
    state.heading = heading;
    if (!farFirst) this.enter(Phase.seeking, heading * values.referenceSearchSpeed);
    else if (levels[sideOf(-heading)]) this.enter(Phase.leavingFar, heading * values.referenceSwitchSpeed);
    else this.enter(Phase.seekingFar, -heading * values.referenceSearchSpeed);
  }

  abort(): void {
    if (this.active) this.enter(Phase.idle, 0);
  }

  /**
   * Takes the next step if its condition has come, and gives whether it did. The calibration waits for edges in the
   * right direction, because braking can carry the shaft right through a narrow switch.
   */
  proceed(levels: Levels, before: Levels, direction: number, steps: number): boolean {
    const { state } = this;
    const { phase, plan, heading } = state;
    const fast = heading * this.values.referenceSearchSpeed;
    const slow = heading * this.values.referenceSwitchSpeed;
    const isOn = (levels[plan.input] === 1) !== plan.inverted;
    const changed = levels[plan.input] !== before[plan.input];
    /** 1 if the motor has just left the switch in its heading, and -1 if it has left it the other way. */
    const leftTowards = changed && !isOn ? direction * heading : 0;
    const isOnFar = levels[sideOf(-heading)] === 1;
    if (phase === Phase.leavingFar && !isOnFar) {
      this.enter(Phase.seekingFar, -fast);
    } else if (phase === Phase.seekingFar && isOnFar) {
      state.farSteps = steps;
      this.enter(Phase.seeking, fast);
    } else if (phase === Phase.seeking && isOn) {
      if (plan.middle) this.enter(Phase.crossing, slow);
      else this.enter(Phase.creepingOff, -slow);
    } else if (phase === Phase.seeking && plan.turnsAtLimit && heading === plan.heading && levels[sideOf(heading)]) {
      state.heading = -heading;
      this.enter(Phase.seeking, -fast);
    } else if (phase === Phase.crossing && leftTowards > 0) {
      state.firstEdgeSteps = steps;
      this.enter(Phase.creepingOff, -slow);
    } else if (phase === Phase.creepingOff && leftTowards < 0 && !plan.middle) {
      state.firstEdgeSteps = steps;
      this.enter(Phase.creepingOn, slow);
    } else if (phase === Phase.creepingOff ? leftTowards < 0 : phase === Phase.creepingOn && changed && isOn) {
      state.zeroSteps = Math.floor((state.firstEdgeSteps + steps) / 2);
      state.phase = Phase.goingToZero;
      this.motor.goTo(state.zeroSteps, Math.abs(slow));
    } else if (phase === Phase.goingToZero && direction === 0 && steps === state.zeroSteps) {
      state.phase = Phase.idle;
      this.motor.finish(plan.farFirst ? Math.abs(state.farSteps - state.zeroSteps) : undefined);
    }
    return state.phase !== phase || state.heading !== heading;
  }

  private enter(phase: number, speed: number): void {
    this.state.phase = phase;
    this.motor.rotate(speed);
  }
}

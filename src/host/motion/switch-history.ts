// What the switches did during a reference search, as far as polling shows it.
import { AxisParam, SearchMode } from '../../profile/axis-parameters.js';
import type { Session } from '../session.js';
import { BOTH_SWITCHES_CLOSED } from './causes.js';

interface Switch {
  readonly title: string;
  readonly parameter: number;
  isClosed: boolean;
  hasClosed: boolean;
}

export class SwitchHistory {
  private readonly left: Switch;
  private readonly right: Switch;

  constructor(
    private readonly session: Session,
    private readonly mode: number,
  ) {
    const title = mode === SearchMode.rightThenReference ? 'reference' : 'left';
    this.left = { title, parameter: AxisParam.leftSwitch, isClosed: false, hasClosed: false };
    this.right = { title: 'right', parameter: AxisParam.rightSwitch, isClosed: false, hasClosed: false };
  }

  /** Whether the switch that marks the zero point was seen closed. */
  get reachedReference(): boolean {
    return this.left.hasClosed;
  }

  async poll(): Promise<void> {
    for (const one of [this.left, this.right]) {
      one.isClosed = (await this.session.axis(one.parameter)) !== 0;
      one.hasClosed ||= one.isClosed;
    }
  }

  /** What the search is waiting for. */
  describe(): string {
    const { left, right } = this;
    if (left.isClosed && right.isClosed) return `the switches never opened: ${BOTH_SWITCHES_CLOSED}`;
    const waitsForRight = this.mode !== SearchMode.left && (right.isClosed || !right.hasClosed);
    const { title, isClosed, hasClosed } = waitsForRight ? right : left;
    if (isClosed) return `the ${title} switch is closed and never opened, so check its cable and polarity`;
    if (hasClosed) return `the ${title} switch has closed and opened, but its edges are not measured yet`;
    return `the ${title} switch never closed, so check its cable, the search mode and the time allowed`;
  }
}

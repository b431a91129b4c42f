// What the switches did during a reference search, as far as polling shows it.

import { AxisParam } from '../../profile/axis-parameters.js';
import { PortBank } from '../../profile/ports.js';
import { type SearchPlan, type SwitchName, sideOf } from '../../profile/search-modes.js';
import { Opcode } from '../../protocol/instructions.js';
import type { Session } from '../session.js';
import { BOTH_SWITCHES_CLOSED } from './causes.js';

interface Switch {
  readonly title: string;
  read(): Promise<boolean>;
  isClosed: boolean;
  hasClosed: boolean;
}

/** On the TMCM-1110 only the general-purpose input shows it. */
export function readHomeInput(session: Session): Promise<number> {
  if (session.profile.referenceInput === 'home') return session.axis(AxisParam.referenceSwitch);
  return session.execute(Opcode.GIO, session.axisProfile.switchInputs.home, PortBank.digital);
}

export class SwitchHistory {
  /** The switch that marks the zero point, and the limit switch at the other end. */
  private readonly reference: Switch;
  private readonly far: Switch;

  constructor(
    session: Session,
    private readonly plan: SearchPlan,
  ) {
    const { input, heading, middle, inverted } = plan;
    const watching = (name: SwitchName, title: string): Switch => {
      const level = (): Promise<number> =>
        name === 'home' ? readHomeInput(session) : session.axis(AxisParam[`${name}Switch`]);
      return {
        title,
        read: async () => ((await level()) !== 0) !== (name === 'home' && inverted),
        isClosed: false,
        hasClosed: false,
      };
    };
    this.reference = watching(input, middle && input !== 'home' ? 'reference' : input);
    this.far = watching(sideOf(-heading), sideOf(-heading));
  }

  get reachedReference(): boolean {
    return this.reference.hasClosed;
  }

  async poll(): Promise<void> {
    for (const one of [this.reference, this.far]) {
      one.isClosed = await one.read();
      one.hasClosed ||= one.isClosed;
    }
  }

  /** What the search is waiting for. */
  describe(): string {
    const { reference, far, plan } = this;
    if (reference.isClosed && far.isClosed && plan.input !== 'home')
      return `the switches never opened: ${BOTH_SWITCHES_CLOSED}`;
    const waitsForFar = plan.farFirst && (far.isClosed || !far.hasClosed);
    const { title, isClosed, hasClosed } = waitsForFar ? far : reference;
    if (isClosed) return `the ${title} switch is closed and never opened, so check its cable and polarity`;
    if (hasClosed) return `the ${title} switch has closed and opened, but its edges are not measured yet`;
    return `the ${title} switch never closed, so check its cable, the search mode and the time allowed`;
  }
}

// Notices when a twin's program comes to an instruction, before that is executed. Debugging stops at such instants.
import { ProgramState } from '../protocol/control.js';
import type { Watch } from '../twin/api.js';
import type { Twin } from '../twin/twin.js';

const NOWHERE = -1;

export class InstructionWatch implements Watch {
  readonly signals = ['pc', 'state'] as const;
  private readonly pc: () => number;
  private readonly state: () => number;
  private lastPc = NOWHERE;
  /** Set where the address alone does not show it, as after a jump to itself. */
  private hasArrived = false;
  private reached = false;

  /** `stopsAt` hears of each arrival, and says whether the advance ends there. */
  constructor(
    twin: Twin,
    private readonly stopsAt: (pc: number) => boolean,
  ) {
    this.pc = twin.reader('pc');
    this.state = twin.reader('state');
    this.reset();
  }

  /** Takes the place where the program is now as one that it has already arrived at. */
  reset(): void {
    this.lastPc = this.where();
    this.reached = false;
  }

  executed(address: number, next: number): void {
    this.hasArrived = next === address;
  }

  arrived(): void {
    this.hasArrived = true;
  }

  visit(): void {
    const pc = this.where();
    if (pc !== NOWHERE && (pc !== this.lastPc || this.hasArrived) && this.stopsAt(pc)) this.reached = true;
    this.lastPc = pc;
    this.hasArrived = false;
  }

  holds(): boolean {
    return !this.reached;
  }

  private where(): number {
    return this.state() === ProgramState.stopped ? NOWHERE : this.pc();
  }
}

// Finds a polling loop, and skips its passes.
//
// Now and then it marks the program's state, and follows the next instructions one by one. That is a trial. If the
// state comes back, and nothing else has changed on the way, the instructions since the mark are one pass of a loop.
// Every further pass is the same, until the next event or until something that the pass reads takes another value.
import { USER_VARIABLES } from '../../profile/family.js';
import { bisect } from '../clock.js';
import type { DecodedProgram } from './decoded-program.js';
import { countExecution, type Observation } from './observation.js';
import type { Needs } from './parts.js';

/**
 * A trial is slow, so each that fails raises the level. At level n the next one begins after 4^n instructions, and
 * follows 4 x 2^n. So a busy program spends few of its instructions in trials, and a long pass is still found.
 */
const Level = { lowest: 2, afterInput: 4, afterSmallGain: 6, highest: 10 } as const;
const lengthAt = (level: number): number => 4 << level;
const levelFor = (length: number): number => Math.max(Level.lowest, Math.ceil(Math.log2(length / 4)));
/** Fewer instructions than this are executed sooner than a trial is made. */
const WORTH_SKIPPING = 200;

/** What a pass may change, as long as it changes it back. */
class Mark {
  timeUs = 0;
  pc = 0;
  accumulator = 0;
  x = 0;
  flags = 0;
  outputs = 0;
  inHandler = false;
  master = false;
  stack: readonly number[] = [];
  readonly variables = new Int32Array(USER_VARIABLES);
  /** For each diagnostic, how often it had been raised. */
  repeats: readonly number[] = [];
}

export class LoopSkipper {
  /** From this count of instructions on, `beforeInstruction` must be called for each. */
  trialFrom = 0;
  /** The program is known to do nothing new before this time. */
  idleUntilUs = 0;
  isInTrial = false;
  private level: number = Level.lowest;
  private readonly mark = new Mark();
  /** The address of each instruction since the mark, and the address that followed it. */
  private addresses: number[] = [];
  private successors: number[] = [];

  constructor(
    private readonly parts: Needs<'clock' | 'log' | 'ram' | 'interrupts' | 'interpreter'>,
    private readonly program: DecodedProgram,
    private readonly observation: Observation,
  ) {}

  /** The program or an event has changed something that a mark does not hold. */
  noteChange(): void {
    this.idleUntilUs = 0;
    if (this.isInTrial) this.endTrial(this.level + 1);
  }

  /** The same for a change from outside, after which the program may well behave in a new way. */
  noteInput(): void {
    const wasDueAt = this.trialFrom;
    this.idleUntilUs = 0;
    this.endTrial(Math.min(this.level, Level.afterInput));
    this.trialFrom = Math.min(this.trialFrom, wasDueAt);
  }

  /** May skip passes that end by `untilUs`. Nothing but the program acts before `eventUs`. */
  beforeInstruction(untilUs: number, eventUs: number): void {
    if (!this.isInTrial) this.beginTrial();
    else if (this.addresses.length > 0 && this.isBackAtMark()) this.skipPasses(untilUs, eventUs);
    else if (this.addresses.length >= lengthAt(this.level)) this.endTrial(this.level + 1);
  }

  afterInstruction(address: number, next: number): void {
    if (!this.isInTrial) return;
    this.addresses.push(address);
    this.successors.push(next);
  }

  private beginTrial(): void {
    const { mark } = this;
    const { log, ram, interrupts, interpreter } = this.parts;
    const { state } = interpreter;
    mark.timeUs = state.nextUs;
    mark.pc = state.pc;
    mark.accumulator = state.accumulator;
    mark.x = state.x;
    mark.flags = state.flags;
    mark.outputs = ram.outputs;
    mark.inHandler = state.inHandler;
    mark.master = interrupts.state.master;
    mark.stack = [...state.stack];
    mark.variables.set(ram.variables);
    mark.repeats = log.state.entries.map(({ count = 1 }) => count);
    log.recorded = [];
    this.addresses = [];
    this.successors = [];
    this.isInTrial = true;
  }

  private endTrial(level: number): void {
    this.isInTrial = false;
    this.parts.log.recorded = undefined;
    this.level = Math.min(level, Level.highest);
    this.trialFrom = this.parts.clock.instructions + (1 << (2 * this.level));
  }

  private isBackAtMark(): boolean {
    const { mark } = this;
    const { ram, interrupts, interpreter } = this.parts;
    const { pc, accumulator, x, flags, inHandler, stack } = interpreter.state;
    if (pc !== mark.pc || accumulator !== mark.accumulator || x !== mark.x || flags !== mark.flags) return false;
    if (ram.outputs !== mark.outputs || inHandler !== mark.inHandler || interrupts.state.master !== mark.master)
      return false;
    if (stack.length !== mark.stack.length || stack.some((address, at) => address !== mark.stack[at])) return false;
    for (let at = 0; at < USER_VARIABLES; at++) if (ram.variables[at] !== mark.variables[at]) return false;
    return true;
  }

  private skipPasses(untilUs: number, eventUs: number): void {
    const { clock, interpreter } = this.parts;
    const { state, instructionUs } = interpreter;
    const { length } = this.addresses;
    const periodUs = state.nextUs - this.mark.timeUs;
    const steadyUntilUs = this.steadyUntilUs(state.nextUs + periodUs, eventUs);
    if (steadyUntilUs === undefined) {
      this.endTrial(this.level + 1);
      return;
    }
    this.idleUntilUs = steadyUntilUs;
    // A pass ends one instruction time before the first instruction of the next takes effect.
    const passes = Math.floor((Math.min(untilUs, steadyUntilUs - 1) + instructionUs - state.nextUs) / periodUs);
    if (passes > 0) {
      state.nextUs += passes * periodUs;
      clock.instructions += passes * length;
      this.repeatReports(passes, periodUs);
    }
    if (passes * length < WORTH_SKIPPING)
      this.endTrial(Math.min(this.level + 1, Math.max(Level.afterSmallGain, levelFor(length))));
    else this.endTrial(levelFor(length));
  }

  /** Up to when all that the pass reads is as it was at the mark. Undefined if something changes by `leastUs`. */
  private steadyUntilUs(leastUs: number, eventUs: number): number | undefined {
    const { timeUs } = this.mark;
    let untilUs = eventUs;
    for (const address of this.addresses) {
      const read = this.program.cells[address]?.read;
      if (!read?.reversalUs) continue;
      // Up to there the value is monotonic. So if it is the same at both ends, it is the same all the way.
      untilUs = Math.min(untilUs, read.reversalUs(timeUs));
      const value = read.valueAt(timeUs);
      const differsAt = (atUs: number): boolean => read.valueAt(atUs) !== value;
      if (untilUs <= leastUs || differsAt(leastUs)) return undefined;
      if (differsAt(untilUs - 1)) untilUs = bisect(leastUs, untilUs - 1, differsAt);
    }
    return untilUs;
  }

  /** The skipped passes count in the coverage, the diagnostics and the activity as the executed one did. */
  private repeatReports(passes: number, periodUs: number): void {
    const { log } = this.parts;
    const { counts } = this.observation;
    if (counts) {
      for (const [at, address] of this.addresses.entries())
        countExecution(counts, address, this.successors[at] as number, passes);
    }
    for (const [at, before] of this.mark.repeats.entries()) {
      const entry = log.state.entries[at];
      // One with no address came from the line, between two advances.
      if (entry?.count && entry.address !== undefined) entry.count += passes * (entry.count - before);
    }
    const activities = log.recorded ?? [];
    if (activities.length > 0) log.onRepeat?.({ activities, passes, periodUs });
  }
}

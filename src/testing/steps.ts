// A test, checked and converted, as plain data that can be handed to another thread.
import type { Instruction } from '../protocol/instructions.js';
import type { Program } from '../protocol/program.js';
import type { ChosenSignal } from '../rig/signal-names.js';
import type { SourceLocation } from '../text/diagnostic.js';
import type { Rig } from '../twin/rig.js';
import type { World } from '../twin/world.js';

export interface Range {
  min: number;
  max: number;
  /** As a message says it, such as `12800` or `at least 1`. */
  wanted: string;
}

export interface Condition extends ChosenSignal, Range {
  /** Millimetres a turn, if the shaft was given in millimetres and is to be reported in them. */
  leadMm?: number;
}

export type Step = { location?: SourceLocation } & (
  | { kind: 'set'; change: Partial<World>; written: string }
  | { kind: 'wait'; us: number; always: readonly Condition[] }
  | { kind: 'until'; goal: readonly Condition[]; withinUs: number; always: readonly Condition[] }
  | { kind: 'expect'; conditions: readonly Condition[] }
  | { kind: 'send'; command: Instruction; written: string; reply?: { status?: number; value?: Range } }
  | { kind: 'start'; address: number }
  | { kind: 'power' }
);

export interface TestSetup {
  program: Program;
  rig: Rig;
  seed?: number;
  always: readonly Condition[];
  /** The codes of the twin's warnings that do not fail the test. */
  allow: readonly string[];
}

export interface Test extends TestSetup {
  name: string;
  location: SourceLocation;
  steps: readonly Step[];
}

export const isInRange = ({ min, max }: Range, value: number): boolean => value >= min && value <= max;

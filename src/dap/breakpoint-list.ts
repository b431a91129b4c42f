// The editor's breakpoints. They outlast a restart, and may come before the program does.
import type { DebugProtocol } from '@vscode/debugprotocol';
import { addressesOf, type Breakpoint, resolveBreakpoints } from '../debugger/breakpoints.js';
import { parseCondition } from '../debugger/condition.js';
import { fileIdentity } from '../node/files.js';
import { InputError } from '../text/input-error.js';
import type { Run } from './run.js';

/** Lines count from 1. */
type Wanted = DebugProtocol.SourceBreakpoint & { id: number; identity: string };

export interface BreakpointState {
  id: number;
  verified: boolean;
  line: number;
  message?: string;
  reason?: 'pending' | 'failed';
}

export class BreakpointList {
  private wanted: Wanted[] = [];
  private lastId = 0;

  /** Replaces those of one file, and gives the ids of the new ones. */
  set(path: string, breakpoints: readonly DebugProtocol.SourceBreakpoint[]): number[] {
    const identity = fileIdentity(path);
    const added = breakpoints.map((breakpoint) => ({ ...breakpoint, identity, id: ++this.lastId }));
    this.wanted = [...this.wanted.filter((other) => other.identity !== identity), ...added];
    return added.map(({ id }) => id);
  }

  /** Gives the run those that can be set, and tells of each whether it could. */
  applyTo(run: Run | undefined): BreakpointState[] {
    if (!run) {
      const message = 'The program is not loaded yet.';
      return this.wanted.map(({ id, line }) => ({ id, line, verified: false, reason: 'pending', message }));
    }
    const { assembly: program, rig } = run.launch;
    const context = { profile: run.twin.profile, rig, program };
    const places = program.locations.map((place) => place ?? null);
    const files = new Map(program.files.map((file) => [fileIdentity(file), file]));
    const usable: Breakpoint[] = [];
    const states = this.wanted.map(({ id, identity, line, condition, hitCondition, logMessage }): BreakpointState => {
      const refuse = (message: string): BreakpointState => ({ id, line, verified: false, reason: 'failed', message });
      const file = files.get(identity);
      if (file === undefined) return refuse('This file is not part of the program.');
      if (hitCondition || logMessage) return refuse('Hit counts and log messages are not supported. Use a condition.');
      const place = places[addressesOf(places, { file, line })[0] ?? -1];
      if (!place) return refuse('There is no instruction on this line or below it.');
      const breakpoint = { file, line, condition: condition?.trim() };
      try {
        if (breakpoint.condition) parseCondition(breakpoint.condition, context);
      } catch (error) {
        if (error instanceof InputError) return refuse(error.message);
        throw error;
      }
      usable.push(breakpoint);
      return { id, line: place.line, verified: true };
    });
    run.breakpoints = resolveBreakpoints(places, usable, context);
    return states;
  }
}

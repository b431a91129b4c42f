// What the workbench drives: a twin or a real module. Whatever the wire allows goes through `module` for both.
import type { Place } from '../../debugger/breakpoints.js';
import type { Module } from '../../host/module.js';
import type { ParameterSpec } from '../../profile/parameter.js';
import type { Profile } from '../../profile/profile.js';
import type { ScopeRecorder } from '../../recording/scope-recorder.js';
import type { Reading } from '../../settings/read.js';
import type { Diagnostic } from '../../text/diagnostic.js';
import type { Live, Setup } from './messages.js';
import type { Download, NamedRig } from './sources.js';
import type { TrafficRecorder } from './traffic-recorder.js';

export interface RunRequest extends Download {
  /** The program's own rig, for a target that takes it. Throws an InputError for a bad file. */
  rig(): NamedRig;
  breakpoints: readonly Place[];
  paused: boolean;
}

export interface Target {
  readonly profile: Profile;
  /** The name of the module, if a program cannot choose another. */
  readonly fixedModule: string | undefined;
  readonly scope: ScopeRecorder;
  readonly traffic: TrafficRecorder;
  /** A new object after each change. */
  readonly setup: Omit<Setup, 'folder' | 'opening'>;
  readonly diagnostics: readonly Diagnostic[];
  module(): Promise<Module>;
  /** Polling and recording go on only while some page looks. */
  setWatched(watched: boolean): void;
  live(): Live;
  /** Leaves out those that the module refuses, and changes nothing. */
  readParameters(specs: readonly ParameterSpec[]): Promise<Reading[]>;
  /** The signal is aborted by a stop. */
  run(request: RunRequest, signal: AbortSignal): Promise<void>;
  pause(): Promise<void>;
  resume(): Promise<void>;
  step(over: boolean, signal: AbortSignal): Promise<void>;
  /** The host library's full stop. */
  stop(): Promise<void>;
  close(): Promise<void>;
}

// What the language service needs to know of a file and of a place in it.
import type { EditorState } from '@codemirror/state';
import type { Assembly } from '../../../language/assembly.js';
import type { Position } from '../../../language/service/position.js';
import type { LeadOf } from '../../../language/service/scale.js';
import type { Profile } from '../../../profile/profile.js';
import { axisRigOf } from '../../../twin/rig.js';
import { assemblyFor, profileOf, rigOf } from '../state/analysis.js';

export interface FileContext {
  readonly assembly: Assembly;
  readonly profile: Profile;
  readonly leadOf: LeadOf;
}

export function contextOf(file: string): FileContext {
  const assembly = assemblyFor(file);
  return { assembly, profile: profileOf(assembly), leadOf: (axis) => axisRigOf(rigOf(assembly), axis).leadMm };
}

export function placeAt(file: string, state: EditorState, position: number): Position {
  const line = state.doc.lineAt(position);
  return { file, line: line.number, column: position - line.from + 1 };
}

// What every check is given, and how "always" and "possibly" become a warning and a note.
import type { Profile } from '../../profile/profile.js';
import type { Assembly, Finding } from '../assembly.js';
import type { Counting } from '../flow/counting.js';
import type { Flow } from '../flow/graph.js';
import type { Settings } from '../flow/settings.js';
import type { CallGraph } from './call-graph.js';
import type { MotionFacts } from './motion-facts.js';
import type { RuleCode } from './rules.js';

export type RuleFinding = Finding<RuleCode>;

export interface Subject {
  /** With `anyModule`, only the defaults that the flow analysis starts from are taken from it. */
  readonly profile: Profile;
  readonly assembly: Assembly;
  readonly anyModule: boolean;
  readonly flow: Flow;
  readonly calls: CallGraph;
  readonly settings: Settings;
  readonly counting: Counting;
  readonly motion: MotionFacts;
  /** The label of an address, or else its number. */
  nameOf(address: number): string;
}

export type Check = (subject: Subject) => Iterable<RuleFinding>;

/** A warning if every possible value is wrong, a note if only some are. */
export function severityFor<Value>(
  values: readonly Value[],
  isWrong: (value: Value) => boolean,
): Finding['severity'] | undefined {
  if (!values.some(isWrong)) return undefined;
  return values.every(isWrong) ? 'warning' : 'note';
}

/** The words with which a message begins if it is only a note. */
export function pathsPrefix(severity: Finding['severity']): string {
  return severity === 'note' ? 'on some paths, ' : '';
}

// The linter: runs every check on an assembled program, and places the findings in its source.

import { MAX_AXES } from '../../profile/family.js';
import { chooseModule } from '../../profile/module-choice.js';
import type { Profile } from '../../profile/profile.js';
import type { Diagnostic } from '../../text/diagnostic.js';
import { type Assembly, type ModuleChoice, placeFindings } from '../assembly.js';
import { axesOf, viewOfAxis } from '../flow/axis-view.js';
import { Counting } from '../flow/counting.js';
import { Flow } from '../flow/graph.js';
import { memoized } from '../flow/search.js';
import { Settings } from '../flow/settings.js';
import { MAX_FLOW_INSTRUCTIONS, MAX_SHOWN } from '../limits.js';
import { checkProgram } from '../module-checks.js';
import { explainQuantities } from '../service/quantities.js';
import { didYouMean, locate, quote } from '../syntax/problems.js';
import { callGraph } from './call-graph.js';
import { checkCalls } from './calls.js';
import { checkEepromWear } from './eeprom.js';
import { checkComparisons, checkTimeouts } from './flags.js';
import { checkHandlerEnds, checkHandlerWaits } from './handlers.js';
import { checkInterpolation } from './interpolation.js';
import { checkInterruptSetup } from './interrupts.js';
import { checkEnds, checkFalls, checkReturns, checkUnreachable } from './layout.js';
import { checkMotion } from './motion.js';
import { motionFacts } from './motion-facts.js';
import { checkNumbersAsValues } from './names.js';
import { ASSEMBLER_WARNINGS, RULES } from './rules.js';
import type { Check, RuleFinding, Subject } from './subject.js';
import { checkTuning } from './tuning.js';
import { checkCopiedValues, checkDivisions, checkLockouts } from './values.js';
import { checkEndlessWaits, checkMotionDuringSearch, checkReplacedMoves } from './waiting.js';
import { checkZeroRates } from './zero-rates.js';

export interface LintOptions extends ModuleChoice {}

// biome-ignore format: a table
const PROGRAM_CHECKS: readonly Check[] = [
  checkCopiedValues, checkDivisions, checkLockouts, checkEepromWear, checkCalls, checkFalls, checkReturns, checkEnds,
  checkInterruptSetup, checkHandlerEnds, checkHandlerWaits, checkComparisons, checkTimeouts,
];
/** These run once for each axis that the program uses, on that axis's view of it. */
// biome-ignore format: a table
const AXIS_CHECKS: readonly Check[] = [
  checkMotion, checkTuning, checkZeroRates, checkReplacedMoves, checkMotionDuringSearch,
];
const LAST_CHECKS: readonly Check[] = [checkEndlessWaits, checkNumbersAsValues, checkUnreachable];

const ANY_AXES = { axes: MAX_AXES, coordinateMasks: 'seen' } as const;

function* findingsOf(subject: Subject): Iterable<RuleFinding & { axis?: number }> {
  const { profile, anyModule, flow } = subject;
  const module = anyModule ? ANY_AXES : profile;
  const viewOf = memoized((axis): Subject => {
    if (module.axes === 1) return subject;
    const view = flow.withInstructions(viewOfAxis(module, flow.instructions, axis));
    const settings = new Settings(profile, view, axis);
    return { ...subject, flow: view, settings, motion: motionFacts(view, settings) };
  });
  const used = new Set([0, ...flow.instructions.flatMap((cell) => axesOf(module, cell) ?? [])]);
  const namesAxis = anyModule ? used.size > 1 : profile.axes > 1;

  for (const check of PROGRAM_CHECKS) yield* check(subject);
  for (const axis of [...used].sort()) {
    for (const check of AXIS_CHECKS) {
      for (const finding of check(viewOf(axis))) {
        yield namesAxis ? { ...finding, message: `axis ${axis}: ${finding.message}`, axis } : finding;
      }
    }
  }
  yield* checkInterpolation(subject, (axis) => viewOf(axis).settings);
  for (const check of LAST_CHECKS) yield* check(subject);
}

export function checkFlow(profile: Profile, assembly: Assembly, anyModule = false): RuleFinding[] {
  const flow = new Flow(assembly.instructions);
  const names = new Map(Array.from(assembly.labels, ([name, address]) => [address, name]));
  const nameOf = (address: number): string => names.get(address) ?? `address ${address}`;
  const settings = new Settings(profile, flow);
  const [calls, counting, motion] = [callGraph(flow), new Counting(flow, settings), motionFacts(flow, settings)];
  const subject: Subject = { profile, assembly, anyModule, flow, calls, settings, counting, motion, nameOf };
  // Several paths can lead to one finding. It is made once, as a warning if any of them makes it one.
  const found = new Map<string, RuleFinding>();
  for (const finding of findingsOf(subject)) {
    const { code, address, severity, axis } = finding;
    if (anyModule && RULES[code].scope === 'module') continue;
    const key = `${code} ${address} ${axis}`;
    const earlier = found.get(key);
    if (earlier && (earlier.severity === 'warning' || severity === 'note')) continue;
    found.set(key, { help: RULES[code].fix, ...finding });
  }
  return [...found.values()];
}

function checkIgnoreComments({ translation }: Assembly): Diagnostic[] {
  const known = new Set([...Object.keys(RULES), ...ASSEMBLER_WARNINGS]);
  return (translation?.ignoreComments ?? [])
    .flatMap(({ statement, codes }) =>
      codes.filter(({ text }) => !known.has(text)).map((code) => ({ statement, code })),
    )
    .slice(0, MAX_SHOWN)
    .map(({ statement, code }) => ({
      code: 'unknown-rule',
      severity: 'warning',
      message: `there is no rule ${quote(code.text)}`,
      help: didYouMean(code.text, known) ?? RULES['unknown-rule'].fix,
      ...locate(statement, code),
    }));
}

/** All that is wrong with a program: the assembler's diagnostics and, if it assembles, the findings of every rule. */
export function lint(assembly: Assembly, options: LintOptions = {}): Diagnostic[] {
  const { profile, anyModule } = chooseModule(options.module, assembly);
  const { ok, instructions, translation, files } = assembly;
  const ofText = translation?.diagnostics ?? [];
  if (!ok) return anyModule ? [...ofText] : explainQuantities(profile, assembly, ofText, () => undefined);
  const tooLong = instructions.length > MAX_FLOW_INSTRUCTIONS;
  const ofFlow = tooLong ? [] : checkFlow(profile, assembly, anyModule);
  const findings = [...checkProgram(profile, assembly, anyModule), ...ofFlow];
  const diagnostics = [...ofText, ...checkIgnoreComments(assembly), ...placeFindings(assembly, findings)];
  if (tooLong) {
    const message = `the flow of a program is followed up to a limit of ${MAX_FLOW_INSTRUCTIONS} instructions; only single instructions were checked`;
    diagnostics.push({ code: 'limit', severity: 'note', message, file: files[0] });
  }
  return diagnostics;
}

// The linter: runs every check on an assembled program, and places the findings in its source.
import { DEFAULT_PROFILE } from '../../profile/modules.js';
import type { Profile } from '../../profile/profile.js';
import type { Diagnostic } from '../../text/diagnostic.js';
import { type Assembly, type ModuleChoice, type ModuleName, placeFindings } from '../assembly.js';
import { Counting } from '../flow/counting.js';
import { Flow } from '../flow/graph.js';
import { Settings } from '../flow/settings.js';
import { MAX_FLOW_INSTRUCTIONS, MAX_SHOWN } from '../limits.js';
import { checkProgram } from '../module-checks.js';
import { didYouMean, locate, quote } from '../syntax/problems.js';
import { callGraph } from './call-graph.js';
import { checkCalls } from './calls.js';
import { checkEepromWear } from './eeprom.js';
import { checkComparisons, checkTimeouts } from './flags.js';
import { checkHandlerEnds, checkHandlerWaits } from './handlers.js';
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
const CHECKS: readonly Check[] = [
  checkCopiedValues, checkDivisions, checkLockouts, checkEepromWear, checkCalls, checkFalls, checkReturns, checkEnds,
  checkInterruptSetup, checkHandlerEnds, checkHandlerWaits, checkComparisons, checkTimeouts, checkMotion, checkTuning,
  checkZeroRates, checkReplacedMoves, checkMotionDuringSearch, checkEndlessWaits, checkNumbersAsValues, checkUnreachable,
];

export function checkFlow(profile: Profile, assembly: Assembly, module?: ModuleName): RuleFinding[] {
  const flow = new Flow(assembly.instructions);
  const names = new Map(Array.from(assembly.labels, ([name, address]) => [address, name]));
  const nameOf = (address: number): string => names.get(address) ?? `address ${address}`;
  const settings = new Settings(profile, flow);
  const [calls, counting, motion] = [callGraph(flow), new Counting(flow, settings), motionFacts(flow, settings)];
  const subject: Subject = { profile, assembly, module, flow, calls, settings, counting, motion, nameOf };
  // Several paths can lead to one finding. It is made once, as a warning if any of them makes it one.
  const found = new Map<string, RuleFinding>();
  for (const check of CHECKS) {
    for (const finding of check(subject)) {
      const { code, address, severity } = finding;
      if (module === 'none' && RULES[code].scope === 'module') continue;
      const earlier = found.get(`${code} ${address}`);
      if (earlier && (earlier.severity === 'warning' || severity === 'note')) continue;
      found.set(`${code} ${address}`, { help: RULES[code].fix, ...finding });
    }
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
  const { module, profile = DEFAULT_PROFILE } = options;
  const { ok, instructions, translation, files } = assembly;
  const ofText = translation?.diagnostics ?? [];
  if (!ok) return [...ofText];
  const tooLong = instructions.length > MAX_FLOW_INSTRUCTIONS;
  const ofFlow = tooLong ? [] : checkFlow(profile, assembly, module);
  const findings = [...checkProgram(profile, assembly, module), ...ofFlow];
  const diagnostics = [...ofText, ...checkIgnoreComments(assembly), ...placeFindings(assembly, findings)];
  if (tooLong) {
    const message = `the flow of a program is followed up to a limit of ${MAX_FLOW_INSTRUCTIONS} instructions; only single instructions were checked`;
    diagnostics.push({ code: 'limit', severity: 'note', message, file: files[0] });
  }
  return diagnostics;
}

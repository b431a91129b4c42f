// Runs the same probes on a module and on a fresh twin, and tells where they differ.
import { AbortError, ConnectionClosedError, HostError, StopError } from '../host/errors.js';
import { Module } from '../host/module.js';
import { isTurning } from '../host/motion/full-stop.js';
import { hasPendingMotion } from '../host/motion/preconditions.js';
import { isEepromLock, writeCommand } from '../host/values.js';
import { ASSUMPTIONS, type Assumption, type AssumptionId } from '../profile/assumptions.js';
import { backedUpParameters, readParameters } from '../settings/read.js';
import { twinTransport } from '../simulation/twin-transport.js';
import { Twin } from '../twin/twin.js';
import { FRAME_PROBES } from './frame-probes.js';
import { MOTION_PROBES } from './motion-probes.js';
import { PARAMETER_PROBES } from './parameter-probes.js';
import { NotApplicable, type Observation, type Permit, Prober, type Probes, PutBackError } from './prober.js';
import { PROGRAM_PROBES } from './program-probes.js';

export const PROBES: Probes = { ...FRAME_PROBES, ...PARAMETER_PROBES, ...PROGRAM_PROBES, ...MOTION_PROBES };

export interface ProbeResult {
  id: AssumptionId;
  assumption: string;
  /** `failed`: it could not be finished on the module. */
  result: 'same' | 'different' | 'failed' | 'skipped';
  reason?: string;
  differences: { what: string; module: Observation | null; twin: Observation | null }[];
}

export interface Report {
  probes: ProbeResult[];
  /** Settings that are not a fresh twin's. They are no difference in behaviour. */
  settings: { name: string; module: number; twin: number }[];
}

interface CompareOptions {
  permits: ReadonlySet<Permit>;
  signal?: AbortSignal;
  onProgress?: (id: AssumptionId, done: number, total: number) => void;
}

/** A deviation sets the flag EDV, which only a reset of the program clears from outside. */
const FURTHER_PERMITS: Partial<Record<AssumptionId, Permit[]>> = {
  'output-values': ['outputs'],
  'deviation-stop': ['program'],
};

function permitsFor({ id, shownBy }: Assumption): Permit[] {
  const permits: Permit[] = shownBy === 'motion' || shownBy === 'program' || shownBy === 'eeprom' ? [shownBy] : [];
  return [...permits, ...(FURTHER_PERMITS[id] ?? [])];
}

async function requireStopped(module: Module, signal?: AbortSignal): Promise<void> {
  const session = module.session({ signal });
  const refuse = (state: string): HostError =>
    new HostError(`${state} (${session.where}); the comparison needs both program and motor stopped`);
  const { state } = await module.programStatus({ signal });
  if (state !== 'stopped') throw refuse(`the program is ${state}`);
  if (await isTurning(session)) throw refuse('the motor is turning');
  if (await hasPendingMotion(session))
    throw refuse('the motor is held short of its target, and could start at any time');
}

/** Gives the twin the module's settings, so that they cannot pass for behaviour. Gives those that differed. */
async function adoptSettings(module: Module, twin: Module, signal?: AbortSignal): Promise<Report['settings']> {
  const differences: Report['settings'] = [];
  const readings = await readParameters(module, backedUpParameters(module.profile), { signal });
  for (const { spec, value } of readings) {
    if (value === spec.default) continue;
    differences.push({ name: spec.name, module: value, twin: spec.default ?? 0 });
    if (spec.bank === undefined) await twin.send(writeCommand(spec, value));
  }
  // The twin must stay within reach, so of bank 0 it takes only what changes a probe's answers, the lock last.
  for (const isWanted of [({ name }: { name: string }) => name === 'codeProtection', isEepromLock]) {
    const reading = readings.find(({ spec }) => isWanted(spec));
    if (reading) await twin.send(writeCommand(reading.spec, reading.value));
  }
  return differences;
}

function agree(a: Observation | null, b: Observation | null): boolean {
  return a && b && typeof a === 'object' && typeof b === 'object' ? a.min <= b.max && b.min <= a.max : a === b;
}

/** What ends the whole comparison, and not just one probe. */
const isFatal = (error: unknown): boolean =>
  !(error instanceof HostError) ||
  [AbortError, ConnectionClosedError, PutBackError, StopError].some((kind) => error instanceof kind);

export async function compareWithTwin(
  module: Module,
  { permits, signal, onProgress }: CompareOptions,
): Promise<Report> {
  await requireStopped(module, signal);
  const { profile } = module;
  const twin = new Module(twinTransport(new Twin({ profile })), { profile });
  const report: Report = { probes: [], settings: await adoptSettings(module, twin, signal) };
  const probed = ASSUMPTIONS.flatMap((assumption) =>
    PROBES[assumption.id] ? [[assumption, PROBES[assumption.id]] as const] : [],
  );
  let obstacle: string | undefined;

  for (const [done, [assumption, probe]] of probed.entries()) {
    const { id, text, shownBy } = assumption;
    onProgress?.(id, done, probed.length);
    const entry: ProbeResult = { id, assumption: text, result: 'skipped', differences: [] };
    report.probes.push(entry);
    const missing = permitsFor(assumption).filter((permit) => !permits.has(permit));
    if (missing.length > 0) entry.reason = `it needs ${missing.map((permit) => `--${permit}`).join(' and ')}`;
    else if (shownBy === 'motion') entry.reason = obstacle;
    if (entry.reason || !probe) continue;

    const [real, virtual] = [new Prober(module, permits, signal), new Prober(twin, permits, signal)];
    try {
      await real.scope(() => probe(real));
      await virtual.scope(() => probe(virtual));
      entry.differences = [...new Set([...virtual.seen.keys(), ...real.seen.keys()])]
        .map((what) => ({ what, module: real.seen.get(what) ?? null, twin: virtual.seen.get(what) ?? null }))
        .filter((pair) => !agree(pair.module, pair.twin));
      entry.result = entry.differences.length > 0 ? 'different' : 'same';
    } catch (error) {
      if (!(error instanceof NotApplicable) && isFatal(error)) throw error;
      entry.reason = (error as Error).message;
      if (error instanceof NotApplicable) continue;
      entry.result = 'failed';
      if (shownBy === 'motion') obstacle = `the probe ${id} failed, so the motor was left alone`;
    }
    // If a probe did something unforeseen, or the module is gone, no further one may run.
    await requireStopped(module, signal);
  }
  return report;
}

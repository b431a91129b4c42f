// The frame around a command that works on a module: connecting, Ctrl-C, faults of the line, and closing.
import { AbortError, AsciiModeError, HostError, OutcomeUnknownError } from '../../host/errors.js';
import type { Anomaly } from '../../host/line/channel.js';
import type { Module } from '../../host/module.js';
import { connect } from '../../node/connect.js';
import { Exit, Failure } from '../exit.js';
import { clearProgress, tell } from '../output.js';
import { ask, canAsk } from './confirm.js';
import { connectOptionsOf, type ModuleFlags, targetOf } from './flags.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** A second Ctrl-C sooner than this is panic, or npm passing on the first, and must not cut the full stop short. */
const INSISTENCE_MS = 3000;

const ANOMALIES: Record<Anomaly, string> = {
  timeout: 'missing',
  noise: 'garbled',
  late: 'late',
  duplicate: 'duplicate',
  rejected: 'bad-checksum',
};

/** Runs `work` with a signal that Ctrl-C aborts, and turns the host library's errors into a failure of the command. */
export async function interruptibly(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  let firstMs: number | undefined;
  const interrupt = (): void => {
    firstMs ??= performance.now();
    controller.abort();
    if (performance.now() - firstMs < INSISTENCE_MS) return;
    tell('\nwarning: left without waiting; the motor may still be turning');
    process.exit(Exit.interrupted);
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    await work(controller.signal);
  } catch (error) {
    if (error instanceof AbortError) process.exitCode = Exit.interrupted;
    else throw error instanceof HostError ? new Failure(error.message, { cause: error }) : error;
  } finally {
    clearProgress();
    for (const name of SIGNALS) process.off(name, interrupt);
  }
}

async function offerBinary(module: Module, error: AsciiModeError, { yes }: ModuleFlags): Promise<void> {
  // Where it answered before, running the command again could repeat what it did.
  const fresh = module.link.peer.ledger.last === undefined;
  if (!fresh || !(yes || (canAsk() && (await ask(`${error.message}. Switch it back to binary?`))))) {
    throw new Failure(`${error.message}. To switch it back to binary, run "tmcl info --yes"`);
  }
  await module.leaveAscii();
  tell('note: the module was in ASCII mode, and is back in binary mode');
}

export function withModule(
  flags: ModuleFlags,
  work: (module: Module, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const target = targetOf(flags);
  const counts = new Map<Anomaly, number>();
  const onAnomaly = (anomaly: Anomaly): void => void counts.set(anomaly, (counts.get(anomaly) ?? 0) + 1);
  return interruptibly(async (signal) => {
    const module = await connect(target, { ...connectOptionsOf(flags), signal, onAnomaly });
    try {
      await work(module, signal).catch(async (error: unknown) => {
        clearProgress();
        if (error instanceof OutcomeUnknownError) {
          throw new Failure(`${error.message}\n"tmcl info" shows what the module is doing, and "tmcl stop" stops it`);
        }
        if (!(error instanceof AsciiModeError)) throw error;
        await offerBinary(module, error, flags);
        counts.clear();
        await work(module, signal);
      });
    } finally {
      await module.close();
    }
    clearProgress();
    const faults = [...counts].map(([anomaly, count]) => `${count} ${ANOMALIES[anomaly]}`);
    if (faults.length > 0) tell(`warning: the line is not healthy; replies: ${faults.join(', ')}`);
  });
}

// What the page knows of the module, gathered from the server's frames.
import { DEFAULT_PROFILE } from '../../../profile/modules.js';
import type { Scale } from '../../../profile/units.js';
import { ScopeRows } from '../../../recording/scope-rows.js';
import type { Diagnostic } from '../../../text/diagnostic.js';
import { MAX_TRAFFIC_ENTRIES } from '../../core/limits.js';
import type { Caution, Live, TrafficEntry } from '../../core/messages.js';
import { Cell, useCell } from './cell.js';
import { frame, request, setup, silent, socketState } from './connection.js';
import { announce, ask, complain, messageOf, notice, question } from './notices.js';

/** Of the module that the workbench drives. */
export const profile = DEFAULT_PROFILE;
export const live = new Cell<Live | undefined>(undefined);
export const scopeRows = new ScopeRows();
export const traffic = new Cell<readonly TrafficEntry[]>([]);
export const twinDiagnostics = new Cell<readonly Diagnostic[]>([]);
/** Counts the stops that were asked for, so that a held jog button can let go. */
export const stops = new Cell(0);
/** Set until a stop succeeds. */
export const stopHasFailed = new Cell(false);

frame.follow(() => {
  if (!frame.value) return;
  const { scope, traffic: entries, diagnostics } = frame.value;
  scopeRows.dropAfter(scope.afterUs);
  scopeRows.push(scope.rows);
  if (entries.length > 0) traffic.value = [...traffic.value, ...entries].slice(-MAX_TRAFFIC_ENTRIES);
  if (diagnostics) twinDiagnostics.value = diagnostics;
  live.value = frame.value.live;
});

socketState.follow(() => {
  // The server starts each connection with its whole log.
  if (socketState.value === 'open') traffic.value = [];
});

/** Undefined where physical units do not hold. */
export const scaleOf = (now: Live | undefined): Scale | undefined => (now?.noUnits ? undefined : now?.scale);

/** Whether what the page shows of the module may be out of date. */
export function useIsStale(): boolean {
  const fault = useCell(live, (now) => now?.fault);
  const isSilent = useCell(silent);
  return useCell(socketState) !== 'open' || isSilent || fault !== undefined;
}

export function useIsTwin(): boolean {
  return useCell(setup, (now) => now?.target.kind === 'twin');
}

/** The full stop: the program, the reference search and the motor. */
export async function stop(): Promise<void> {
  stops.value++;
  question.value?.respond();
  notice.value = { text: 'Stopping…', kind: 'pending' };
  try {
    await request('stop', {});
    stopHasFailed.value = false;
    announce('Stopped: the motor stands still.');
  } catch (error) {
    stopHasFailed.value = true;
    complain(`The stop failed, and the motor may still be turning. ${messageOf(error)}`);
  }
}

const isCaution = (result: unknown): result is Caution => typeof result === 'object' && !!result && 'caution' in result;

/** Makes a request, and if the server has a caution, asks the person before making it again. */
export async function withConsent<Result>(
  title: string,
  choice: string,
  make: (confirmed: boolean) => Promise<Result | Caution>,
): Promise<Result | undefined> {
  let result = await make(false);
  if (isCaution(result) && (await ask({ title, text: result.caution, details: result.details, choices: [choice] }))) {
    result = await make(true);
  }
  return isCaution(result) ? undefined : result;
}

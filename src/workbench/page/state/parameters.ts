// The values of the parameters that a view shows, and changes to them.
import { useEffect, useState } from 'preact/hooks';
import type { ParameterSpec } from '../../../profile/parameter.js';
import { titleOf } from '../../../settings/read.js';
import { toBase64 } from '../../core/base64.js';
import type { ParameterKey } from '../../core/messages.js';
import { Cell, useCell } from './cell.js';
import { request, socketState, targetKey } from './connection.js';
import { useIsStale, useIsTwin, withConsent } from './module.js';
import { announce, complain } from './notices.js';

const TWIN_REFRESH_MS = 300;
/** A real module's values come in batches, so that the table fills while a slow line works. */
const REAL_BATCH = 12;

const readings = new Cell(0);

export const keyOf = ({ number, bank, axis }: ParameterSpec): ParameterKey => ({ number, bank, axis });

/** Has every view read its values again. */
export function readAgain(): void {
  readings.value++;
}

/** A twin's values are live; a real module's are read when the view opens and after each change. */
export function useParameters(specs: readonly ParameterSpec[]): ReadonlyMap<ParameterSpec, number | null> {
  const [values, setValues] = useState<ReadonlyMap<ParameterSpec, number | null>>(new Map());
  const twin = useIsTwin();
  const [reading, target] = [useCell(readings), useCell(targetKey)];
  // A module that is gone has its own strip, and is read when it is back.
  const isReady = !useIsStale();
  useEffect(() => {
    let wanted = isReady;
    const read = async (): Promise<void> => {
      const size = twin ? specs.length : REAL_BATCH;
      for (let from = 0; from < specs.length && wanted; from += size) {
        const batch = specs.slice(from, from + size);
        const found = await request('readParameters', { parameters: batch.map(keyOf) });
        if (!wanted) return;
        setValues((old) => {
          const changed = batch.some((spec, index) => old.get(spec) !== found[index]);
          return changed
            ? new Map([...old, ...batch.map((spec, index) => [spec, found[index] ?? null] as const)])
            : old;
        });
      }
      if (twin && wanted) setTimeout(start, TWIN_REFRESH_MS);
    };
    const start = (): void => void read().catch((error) => wanted && socketState.value === 'open' && complain(error));
    start();
    return () => {
      wanted = false;
    };
  }, [specs, twin, isReady, reading, target]);
  return values;
}

/** Text may carry a unit, as in `2A`. */
export async function writeParameter(spec: ParameterSpec, value: number | string): Promise<void> {
  const write = (confirmed: boolean): ReturnType<typeof request<'writeParameter'>> =>
    request('writeParameter', { parameter: keyOf(spec), value, confirmed });
  await withConsent(`Change the ${titleOf(spec)}?`, 'Change it', write).finally(readAgain);
}

/** Shows what would change, and asks. `bytes` are those of a settings file. */
export async function importSettings(
  name: string,
  bytes: Uint8Array,
  title = `Import ${name}?`,
  choice = 'Import',
): Promise<void> {
  const result = await withConsent(title, choice, (confirmed) =>
    request('importSettings', { name, base64: toBase64(bytes), confirmed }),
  ).finally(readAgain);
  if (result) announce(result.summary);
}

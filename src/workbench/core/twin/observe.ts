// Looking at a twin without touching it. Reads over the wire would feed its heartbeat and clear its error flags.
import { detachedTwin } from '../../../debugger/history.js';
import { fromWire, readCommand } from '../../../host/values.js';
import { RampMode } from '../../../profile/axis-parameters.js';
import type { ParameterSpec } from '../../../profile/parameter.js';
import { Control } from '../../../protocol/control.js';
import { instruction } from '../../../protocol/instructions.js';
import { Status } from '../../../protocol/status.js';
import type { Reading } from '../../../settings/read.js';
import { parameterSignal } from '../../../twin/signal-names.js';
import type { Twin } from '../../../twin/twin.js';
import type { Live } from '../messages.js';

export function liveValuesOf(twin: Twin): Omit<Live, 'twin'> {
  const { state, ...signals } = twin.signals();
  const variables = Object.entries(signals).flatMap(([name, value]) =>
    name.startsWith('var') ? [[name.slice(3), value]] : [],
  );
  return {
    timeUs: twin.nowUs,
    state,
    address: twin.settings.serialAddress,
    signals,
    axes: twin.scales.map((scale, axis) => ({
      scale,
      hasTarget: twin.read(parameterSignal(axis, 'rampMode')) !== RampMode.velocity,
    })),
    variables: Object.fromEntries(variables),
  };
}

/** The commands go to a copy. */
export function parametersOf(twin: Twin, specs: readonly ParameterSpec[]): Reading[] {
  const copy = detachedTwin(twin);
  copy.restore(twin.snapshot());
  copy.execute(instruction(Control.endDownload));
  return specs.flatMap((spec) => {
    const answer = copy.execute(readCommand(spec));
    return answer?.status === Status.ok ? { spec, value: fromWire(spec, answer.value) } : [];
  });
}

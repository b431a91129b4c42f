// The call stack of a run, with the line of each frame.
import { callStack, labelAbove } from '../debugger/program-state.js';
import type { SourceLocation } from '../text/diagnostic.js';
import type { Run } from './run.js';

export interface StackFrame {
  name: string;
  place: SourceLocation | undefined;
}

export function stackOf(run: Run): StackFrame[] {
  const { locations, labels, translation, files } = run.launch.assembly;
  const sorted = [...labels].sort(([, a], [, b]) => a - b);
  return run
    .change((twin) => callStack(twin.read('pc'), twin.inspect()))
    .map(({ address, isInterrupted }) => {
      const place = locations[address];
      if (place) return { name: `${labelAbove(sorted, address)}${isInterrupted ? ' (interrupted)' : ''}`, place };
      // The assembler's closing STOP has no line, so the last one of the file stands in for it.
      const last = address < locations.length && translation?.statements.findLast(({ file }) => file === files[0]);
      return last ? { name: 'end of the program', place: last } : { name: `address ${address}`, place };
    });
}

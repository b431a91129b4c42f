// A trace or a plot on its way to its file. What is not saved is removed when the process exits.
//
// A recorder pauses the twin for its samples, and a trace writes a row at each pause. So a trace is made in a run of its
// own, which goes exactly like any other, and has the same rows whatever else is recorded.
import type { AtomicFile } from '../../node/write-file.js';
import type { Profile } from '../../profile/profile.js';
import type { Program } from '../../protocol/program.js';
import { Plot } from '../../recording/plot.js';
import type { Recorder } from '../../recording/recorder.js';
import { defaultIntervalUs, Trace } from '../../recording/trace.js';
import type { TraceFormat } from '../../recording/trace-formats.js';
import { type ChosenSignal, chooseSignal } from '../../rig/signal-names.js';
import type { Diagnostic } from '../../text/diagnostic.js';
import type { Twin } from '../../twin/twin.js';
import { flag } from '../options.js';
import { openOutput } from '../output-file.js';
import { formatOf, type RecordingFlags } from './recording-options.js';

interface Recording {
  /** Takes a twin at time 0, and how long it will run at most. */
  begin(twin: Twin, longestUs: number): Recorder;
  save(title: string, marks: readonly Diagnostic[]): void;
}

function openTrace(
  file: AtomicFile,
  format: TraceFormat,
  signals: ChosenSignal[] | undefined,
  intervalUs: number | undefined,
): Recording {
  let trace: Trace | undefined;
  return {
    begin(twin, longestUs) {
      const options = { format, signals, intervalUs: intervalUs ?? defaultIntervalUs(longestUs) };
      trace = new Trace(twin, (bytes) => file.write(bytes), options);
      return trace;
    },
    save() {
      trace?.finish();
      file.commit();
    },
  };
}

function openPlot(file: AtomicFile, signals: ChosenSignal[] | undefined): Recording {
  let plot: Plot | undefined;
  return {
    begin(twin) {
      plot = new Plot(twin, signals);
      return plot.recorder;
    },
    save(title, marks) {
      if (plot) file.write(plot.toSvg(title, marks));
      file.commit();
    },
  };
}

/** Opens the files at once, so that a wrong path shows before a long run. */
export async function openRecordings(
  profile: Profile,
  program: Program,
  flags: RecordingFlags,
): Promise<{ trace?: Recording; plot?: Recording }> {
  const { trace, plot, interval } = flags;
  const choose = flag('--signals', (name) => chooseSignal(profile, name, program));
  const signals = flags.signals && [...new Set(flags.signals)].map(choose);
  return {
    trace:
      trace === undefined
        ? undefined
        : openTrace(await openOutput(trace, 'trace'), formatOf(trace) as TraceFormat, signals, interval),
    plot: plot === undefined ? undefined : openPlot(await openOutput(plot, 'plot'), signals),
  };
}

// Every property test runs from one seed, so a failure repeats. SEED and RUNS widen the search.
import fc from 'fast-check';

fc.configureGlobal({
  seed: Number(process.env.SEED ?? 1180),
  numRuns: Number(process.env.RUNS ?? 100),
});

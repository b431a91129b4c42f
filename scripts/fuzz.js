// `npm run fuzz [FILTER]...`: the fuzz tests with many runs and a new seed. SEED and RUNS repeat or size a run.
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';

const { SEED = String(randomInt(2 ** 31)), RUNS = '20000' } = process.env;
const filters = process.argv.length > 2 ? process.argv.slice(2) : ['.fuzz.test'];
console.log(`SEED=${SEED} RUNS=${RUNS}`);
const { status } = spawnSync(
  process.execPath,
  ['node_modules/vitest/vitest.mjs', 'run', '--testTimeout=3600000', ...filters],
  {
    env: { ...process.env, SEED, RUNS },
    stdio: 'inherit',
  },
);
process.exitCode = status ?? 1;

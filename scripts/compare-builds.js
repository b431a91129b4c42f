// `npm run compare-builds -- COMMIT`: shows that this checkout behaves exactly like an earlier commit.
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root, run } from './run.js';

const [commit = 'HEAD'] = process.argv.slice(2);
const { SEED = '1', RUNS = '3000' } = process.env;
const folder = mkdtempSync(join(tmpdir(), 'tmcl-build-'));
const other = join(folder, 'other');
try {
  mkdirSync(other);
  run('git', ['archive', '--output', join(folder, 'other.tar'), commit], { cwd: root });
  run('tar', ['-xf', '../other.tar'], { cwd: other });
  symlinkSync(join(root, 'node_modules'), join(other, 'node_modules'), 'junction');
  run(process.execPath, ['scripts/build.js'], { cwd: other });
  console.log(`Comparing with ${commit}: SEED=${SEED} RUNS=${RUNS}`);
  run(process.execPath, ['node_modules/vitest/vitest.mjs', 'run', '--testTimeout=3600000', '--reporter=verbose'], {
    cwd: root,
    env: { ...process.env, SEED, RUNS, OTHER_BUILD: other },
    stdio: 'inherit',
    timeout: undefined,
  });
} finally {
  rmSync(folder, { recursive: true });
}

// Tests that depend on a system package.
import { spawnSync } from 'node:child_process';

/** Debian's own interpreter: the one that sees the `python3-*` packages. */
export const PYTHON = '/usr/bin/python3';

/** Skips the test, naming the package, unless `present`. In CI a missing package is a failure. */
export function needs(context, debianPackage, present) {
  if (present) return;
  const reason = `needs the system package ${debianPackage}`;
  if (process.env.CI) throw new Error(reason);
  console.warn(`skipped "${context.task.name}": ${reason}`);
  context.skip(reason);
}

export function needsPython(context, debianPackage, module) {
  needs(context, debianPackage, spawnSync(PYTHON, ['-c', `import ${module}`]).status === 0);
}

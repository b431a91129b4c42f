// Keeps a second process away from a file, in a way that a killed first one cannot leave standing.
//
// Each process puts a lock of its own beside the file, and only then looks for others. So two that start at once may
// both give way, but never both go on.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const STATE_FIELD = 0;
const START_TIME_FIELD = 19;

function textOf(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** Linux tells when a process began, which tells it from a later one with its number. Elsewhere this is empty. */
function identityOf(pid: number): string {
  const status = textOf(`/proc/${pid}/stat`);
  if (status === '') return '';
  const fields = status.slice(status.lastIndexOf(')') + 2).split(' ');
  if (fields[STATE_FIELD] === 'Z') return 'ended';
  return `${textOf('/proc/sys/kernel/random/boot_id').trim()} ${fields[START_TIME_FIELD]}\n`;
}

function isHeld(lock: string, pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return false;
  }
  const [then, now] = [textOf(lock), identityOf(pid)];
  return now !== 'ended' && (then === '' || now === '' || then === now);
}

/** Gives the function that unlocks, or the number of the process that has the file. Throws system errors. */
export function lockFile(path: string): (() => void) | number {
  const lockOf = (pid: number): string => `${basename(path)}.${pid}.lock`;
  const own = join(dirname(path), lockOf(process.pid));
  const unlock = (): void => {
    process.off('exit', unlock);
    rmSync(own, { force: true });
  };
  process.on('exit', unlock);
  try {
    writeFileSync(own, identityOf(process.pid));
    for (const name of readdirSync(dirname(path))) {
      const pid = Number(/\.([1-9]\d*)\.lock$/.exec(name)?.[1]);
      if (name !== lockOf(pid) || pid === process.pid) continue;
      const lock = join(dirname(path), name);
      if (isHeld(lock, pid)) {
        unlock();
        return pid;
      }
      rmSync(lock, { force: true });
    }
  } catch (error) {
    process.off('exit', unlock);
    throw error;
  }
  return unlock;
}

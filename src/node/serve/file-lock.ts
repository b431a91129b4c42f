// Keeps a second process away from a file, in a way that a killed first one cannot leave standing.
//
// Each process puts a lock of its own beside the file, and only then looks for others. So two that start at once may
// both give way, but never both go on. A process number is soon used again, so it cannot show that a lock is still held.
// On Windows and macOS the holder keeps its lock open for itself alone, and on Linux it writes its start time into it.
import { closeSync, constants, existsSync, openSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../../text/input-error.js';

/** The flags that open a file for one process alone, and fail at once if another has it. Node has no names for them. */
const EXCLUSIVE = { win32: 0x1000_0000, darwin: 0x20 | constants.O_NONBLOCK }[process.platform as string];

const { O_WRONLY, O_CREAT, O_EXCL } = constants;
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

function isOpenElsewhere(lock: string, flags: number): boolean {
  try {
    closeSync(openSync(lock, constants.O_RDONLY | flags));
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ENOENT';
  }
}

function isHeld(lock: string, pid: number): boolean {
  if (EXCLUSIVE !== undefined) return isOpenElsewhere(lock, EXCLUSIVE);
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return false;
  }
  const [then, now] = [textOf(lock), identityOf(pid)];
  return now !== 'ended' && (then === '' || now === '' || then === now);
}

/** Gives the function that unlocks. Throws an InputError if another server has the file, and system errors. */
export function lockFile(path: string): () => void {
  const lockOf = (pid: number): string => `${path}.${pid}.lock`;
  const own = lockOf(process.pid);
  // An ended process with our number may have left one.
  rmSync(own, { force: true });
  let descriptor: number | undefined = openSync(own, O_WRONLY | O_CREAT | O_EXCL | (EXCLUSIVE ?? 0));
  const unlock = (): void => {
    process.off('exit', unlock);
    if (descriptor !== undefined) closeSync(descriptor);
    descriptor = undefined;
    rmSync(own, { force: true });
  };
  process.on('exit', unlock);
  try {
    writeFileSync(descriptor, identityOf(process.pid));
    for (const name of readdirSync(dirname(path))) {
      const pid = Number(/\.([1-9]\d*)\.lock$/.exec(name)?.[1]);
      const lock = lockOf(pid);
      // Only the file system knows whether c.json and C.json are one file.
      if (Number.isNaN(pid) || pid === process.pid || !existsSync(lock)) continue;
      if (isHeld(lock, pid)) {
        throw new InputError(`another server, process ${pid}, is using it. If no server is running, delete ${lock}`);
      }
      rmSync(lock, { force: true });
    }
  } catch (error) {
    unlock();
    throw error;
  }
  return unlock;
}

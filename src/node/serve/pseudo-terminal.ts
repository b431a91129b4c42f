// Opens a pseudo-terminal through the C library, which Node cannot do by itself.
import { closeSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { InputError } from '../../text/input-error.js';

const F_SETFD = 2;
const FD_CLOEXEC = 1;
const F_SETFL = 4;
const O_NONBLOCK = process.platform === 'linux' ? 0x800 : 0x4;
const TCSANOW = 0;
/** Larger than `struct termios` and a terminal's name on any system. */
const SCRATCH_BYTES = 1024;

/** As much of koffi as is used here, so that the project also builds where it is not installed. */
interface Koffi {
  load(name: string): { func(declaration: string): (...values: unknown[]) => number };
  errno(): number;
}

interface PseudoTerminal {
  /** Our end, which never blocks. */
  master: number;
  /** The host's end. It is held open and never read: otherwise ours would fail as soon as the first host leaves. */
  slave: number;
  /** Such as `/dev/pts/3`. */
  device: string;
}

async function loadKoffi(): Promise<Koffi> {
  const name = 'koffi';
  try {
    return (await import(name)).default;
  } catch (error) {
    const help = `install it with "npm install ${name}", or use a TCP port such as 4001`;
    throw new InputError(`a pseudo-terminal needs the optional package ${name}: ${help}`, { cause: error });
  }
}

export async function openPseudoTerminal(): Promise<PseudoTerminal> {
  if (process.platform !== 'linux' && process.platform !== 'darwin') {
    throw new InputError('pseudo-terminals work on Linux and macOS only: use a TCP port such as 4001');
  }
  const koffi = await loadKoffi();
  const libc = koffi.load(process.platform === 'linux' ? 'libc.so.6' : 'libSystem.B.dylib');
  // Before glibc 2.34 openpty was in a library of its own; later versions keep the name.
  const libutil = process.platform === 'linux' ? koffi.load('libutil.so.1') : libc;
  const openpty = libutil.func('int openpty(void *master, void *slave, void *name, void *settings, void *size)');
  const tcgetattr = libc.func('int tcgetattr(int fd, void *settings)');
  const cfmakeraw = libc.func('void cfmakeraw(void *settings)');
  const tcsetattr = libc.func('int tcsetattr(int fd, int when, void *settings)');
  const fcntl = libc.func('int fcntl(int fd, int command, ...)');

  const opened: number[] = [];
  const check = (result: number): void => {
    if (result >= 0) return;
    const cause = getSystemErrorMap().get(-koffi.errno())?.[1];
    for (const descriptor of opened) closeSync(descriptor);
    throw new InputError(`cannot open a pseudo-terminal: ${cause}`);
  };
  const [masterOut, slaveOut] = [new Int32Array(1), new Int32Array(1)];
  const [name, settings] = [Buffer.alloc(SCRATCH_BYTES), Buffer.alloc(SCRATCH_BYTES)];
  check(openpty(masterOut, slaveOut, name, null, null));
  const [master, slave] = [masterOut[0] as number, slaveOut[0] as number];
  opened.push(master, slave);
  check(tcgetattr(slave, settings));
  cfmakeraw(settings);
  check(tcsetattr(slave, TCSANOW, settings));
  check(fcntl(master, F_SETFL, 'int', O_NONBLOCK));
  for (const descriptor of opened) check(fcntl(descriptor, F_SETFD, 'int', FD_CLOEXEC));
  return { master, slave, device: name.toString('utf8', 0, name.indexOf(0)) };
}

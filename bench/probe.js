// Loaded into a measured process: tells its CPU time when asked or, with no one to ask, its peak memory at exit.
import { writeSync } from 'node:fs';

if (process.send) {
  process.on('message', () => {
    const { user, system } = process.cpuUsage();
    process.send((user + system) / 1e6);
  });
} else process.on('exit', () => writeSync(3, String(process.resourceUsage().maxRSS)));

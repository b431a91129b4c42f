// tmcl home: the reference search, watched to its end.
import type { Command } from 'commander';
import type { Module } from '../../host/module.js';
import { HOME_TIMEOUT_MS } from '../../host/motion/home.js';
import { parseSpeed } from '../../host/typed-values.js';
import type { Quantity } from '../../host/values.js';
import { DEFAULT_PROFILE } from '../../profile/modules.js';
import { addModuleOptions } from '../module/flags.js';
import { addMotionOptions, formatPosition, type MotionFlags, prepareMotion, reportMotion } from '../module/motion.js';
import { withModule } from '../module/with-module.js';
import { integerIn } from '../options.js';
import { showProgress } from '../output.js';

interface Flags extends MotionFlags {
  mode?: number;
  switchSpeed?: Quantity;
}

async function home(module: Module, flags: Flags, signal: AbortSignal): Promise<void> {
  const scale = await module.scale({ signal });
  const settings = {
    maxCurrent: flags.current,
    maxAcceleration: flags.acceleration,
    referenceSearchMode: flags.mode,
    referenceSearchSpeed: flags.speed,
    referenceSwitchSpeed: flags.switchSpeed,
  };
  await prepareMotion(module, settings, signal);

  // How far the switch is cannot be known, so the bar shows how much of the time allowed is used.
  const { within: timeoutMs = HOME_TIMEOUT_MS, encoderCheck: checkEncoder } = flags;
  const { clock } = module.link.line;
  const startMs = clock.nowMs();
  const onProgress = (position: number): void => {
    const usedMs = clock.nowMs() - startMs;
    const time = `${Math.floor(usedMs / 1000)} s of at most ${timeoutMs / 1000} s`;
    showProgress(usedMs / timeoutMs, `${time}, at ${formatPosition(module, position, scale)}`);
  };
  await reportMotion(module, flags, scale, 'homed; the position is', async () => {
    await module.home({ signal, timeoutMs, checkEncoder, onProgress });
    return module.get('actualPosition');
  });
}

export function define(command: Command): void {
  const { min, max, help } = DEFAULT_PROFILE.parameter('referenceSearchMode');
  command
    .option('--mode <n>', help, integerIn(min, max))
    .option('--switch-speed <speed>', 'for measuring the edges of the switch', parseSpeed);
  addMotionOptions(command, `${HOME_TIMEOUT_MS / 60_000}min`);
  addModuleOptions(command, 'tmcl home --port /dev/ttyACM0 --mode 1 --speed 60rpm --within 30s');
  command.action((flags: Flags) => withModule(flags, (module, signal) => home(module, flags, signal)));
}

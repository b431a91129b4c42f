// tmcl home: the reference search, watched to its end.
import type { Command } from 'commander';
import type { Axis } from '../../host/axis.js';
import { identify } from '../../host/identity.js';
import { HOME_TIMEOUT_MS } from '../../host/motion/home.js';
import { parseSpeed } from '../../host/typed-values.js';
import type { Quantity } from '../../host/values.js';
import { addModuleOptions } from '../module/flags.js';
import { addMotionOptions, formatPosition, type MotionFlags, prepareMotion, reportMotion } from '../module/motion.js';
import { withModule } from '../module/with-module.js';
import { integerIn } from '../options.js';
import { showProgress } from '../output.js';

interface Flags extends MotionFlags {
  mode?: number;
  switchSpeed?: Quantity;
}

async function home(axis: Axis, flags: Flags, signal: AbortSignal): Promise<void> {
  await identify(axis.session({ signal }));
  const scale = await axis.scale({ signal });
  const settings = {
    maxCurrent: flags.current,
    maxAcceleration: flags.acceleration,
    referenceSearchMode: flags.mode,
    referenceSearchSpeed: flags.speed,
    referenceSwitchSpeed: flags.switchSpeed,
  };
  await prepareMotion(axis, settings, signal);

  // How far the switch is cannot be known, so the bar shows how much of the time allowed is used.
  const { within: timeoutMs = HOME_TIMEOUT_MS, encoderCheck: checkEncoder } = flags;
  const { clock } = axis.link.line;
  const startMs = clock.nowMs();
  const onProgress = (position: number): void => {
    const usedMs = clock.nowMs() - startMs;
    const time = `${Math.floor(usedMs / 1000)} s of at most ${timeoutMs / 1000} s`;
    showProgress(usedMs / timeoutMs, `${time}, at ${formatPosition(axis, position, scale)}`);
  };
  await reportMotion(axis, flags, scale, 'homed; the position is', async () => {
    await axis.home({ signal, timeoutMs, checkEncoder, onProgress });
    return axis.get('actualPosition');
  });
}

export function define(command: Command): void {
  const help =
    '1 left switch; 2 right, then left; 3 right, then the middle of the reference switch. Some modules have 4 to 8, 65 to 68 and 133 to 136 too';
  command
    .option('--mode <n>', help, integerIn(1, 136))
    .option('--switch-speed <speed>', 'for measuring the edges of the switch', parseSpeed);
  addMotionOptions(command, `${HOME_TIMEOUT_MS / 60_000}min`);
  addModuleOptions(command, 'tmcl home --port /dev/ttyACM0 --mode 1 --speed 60rpm --within 30s');
  command.action((flags: Flags) =>
    withModule(flags, (module, signal) => home(module.axis(flags.axis ?? 0), flags, signal)),
  );
}

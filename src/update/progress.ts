// The steps of an update in words.
import type { FirmwareProgress } from './types.js';

const STEPS: Record<FirmwareProgress['step'], string> = {
  check: 'checking the module, and that it is alone on its line',
  backup: 'reading the settings and the program',
  enterLoader: 'stopping the motor, and starting the boot loader',
  erase: 'erasing the old firmware',
  write: 'writing',
  verify: 'verifying and sealing',
  restart: 'restarting the module',
  compare: 'comparing the settings',
};

function formatTimeLeft(seconds: number): string {
  const whole = Math.ceil(seconds);
  return `${whole < 60 ? '' : `${Math.floor(whole / 60)} min `}${whole % 60} s left`;
}

export function describeProgress({ step, fraction = 0, secondsLeft }: FirmwareProgress): string {
  if (secondsLeft === undefined) return STEPS[step];
  return `${STEPS[step]} ${Math.floor(fraction * 100)} %, ${formatTimeLeft(secondsLeft)}`;
}

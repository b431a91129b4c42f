// tmcl stop: the full stop.
import type { Command } from 'commander';
import { addModuleOptions, type ModuleFlags } from '../module/flags.js';
import { formatPosition } from '../module/motion.js';
import { withModule } from '../module/with-module.js';
import { print, printJson } from '../output.js';

export function define(command: Command): void {
  command.option('--json', 'print the result as JSON');
  addModuleOptions(command, 'tmcl stop --port /dev/ttyACM0');
  command.action((flags: ModuleFlags) =>
    withModule(flags, async (module) => {
      await module.stop();
      const position = await module.get('actualPosition');
      if (flags.json) printJson({ ok: true, position });
      else print(`stopped at ${formatPosition(module, position, await module.scale())}`);
    }),
  );
}

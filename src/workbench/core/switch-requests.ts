// Changing what the workbench drives: the virtual module, a real one, or the replay of a test.
import { InputError } from '../../text/input-error.js';
import { Twin } from '../../twin/twin.js';
import type { Jog } from './jog.js';
import { findModule } from './real/find-module.js';
import { RealTarget } from './real/real-target.js';
import type { RequestOf } from './requests.js';
import { Sources } from './sources.js';
import type { TestRunner } from './test-runner.js';
import { localTwins } from './twin/local-twins.js';
import { TwinTarget } from './twin/twin-target.js';
import type { Workbench } from './workbench.js';

/** A replay runs at the first of these speeds at which it takes no longer than this. */
const REPLAY_SPEEDS = [1, 2, 10, 100];
const REPLAY_WALL_US = 15e6;

/** Stop reaches only what is shown, so a real module is never put out of sight while it is connected. */
function requireVirtual({ target }: Workbench): void {
  if (target instanceof RealTarget) throw new InputError(`Disconnect from ${target.port.name} first.`);
}

export async function endReplay(workbench: Workbench): Promise<void> {
  const { target, twin } = workbench;
  if (target === twin || target instanceof RealTarget) return;
  workbench.show();
  await target.close();
}

export function connect(workbench: Workbench, request: RequestOf<'connect'>, owner: Jog): Promise<void> {
  requireVirtual(workbench);
  return workbench.exclusively(
    `Opening ${request.port}`,
    async (work) => {
      const port = await workbench.platform.ports.named(request.port);
      const options = await findModule(port, request, work);
      await endReplay(workbench);
      await workbench.connect(port, options).module();
    },
    owner,
  );
}

/** If the stop fails, the module stays connected. */
export async function disconnect(workbench: Workbench, stop: boolean): Promise<void> {
  const { target, activity } = workbench;
  if (activity?.mustFinish) workbench.requireIdle();
  await workbench.interrupt();
  if (!(target instanceof RealTarget)) return endReplay(workbench);
  if (stop) await target.stop();
  await target.close(false);
  workbench.show();
}

export async function replayTest(
  workbench: Workbench,
  tests: TestRunner,
  { path, drafts, number, breakpoints }: RequestOf<'replayTest'>,
): Promise<void> {
  requireVirtual(workbench);
  const download = new Sources(workbench.platform.folder, drafts).download(path);
  const { replay, outcomes } = await tests.run({ path, drafts, replayOf: number });
  if (outcomes[0]) throw new InputError(outcomes[0].message ?? '');
  if (!replay) return;
  requireVirtual(workbench);
  workbench.requireIdle();
  const { name, rig, seed, endUs, failure } = replay;
  const target = new TwinTarget(localTwins(new Twin({ rig, seed })), {
    speed: 0,
    rigNames: [`the rig of ${path}`],
    keepsRigs: true,
    keepsModules: true,
    replay: { name, endUs, failure },
  });
  const shown = workbench.target;
  if (shown.profile === target.profile) target.setExtraSignals(shown.scope.rows.signals);
  await target.replay(download, breakpoints, replay);
  await endReplay(workbench);
  workbench.show(target);
  target.setSpeed(REPLAY_SPEEDS.find((speed) => endUs / speed <= REPLAY_WALL_US) ?? 1000);
}

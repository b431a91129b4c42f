// What each request of the page does.
import { parseWorldChange } from '../../rig/world-change.js';
import { InputError } from '../../text/input-error.js';
import type { Jog } from './jog.js';
import type { ResultOf } from './messages.js';
import { copyValue, exportSettings, importSettings, readValues, send, writeValue } from './module-requests.js';
import type { TestRunner } from './platform.js';
import type { RequestName, RequestOf } from './requests.js';
import { Sources } from './sources.js';
import { TwinTarget } from './twin/twin-target.js';
import type { Workbench } from './workbench.js';

export type Handlers = {
  [Name in RequestName]: (request: RequestOf<Name>) => ResultOf<Name> | Promise<ResultOf<Name>>;
};

/** What each page has of its own. */
export interface PageState {
  readonly jog: Jog;
  readonly tests: TestRunner;
  showsPolling: boolean;
}

export function handlersFor(workbench: Workbench, page: PageState): Handlers {
  const { folder, target } = workbench;
  const twin = (): TwinTarget => {
    if (target instanceof TwinTarget) return target;
    throw new InputError('Only a virtual module can do that.');
  };
  return {
    list: () => folder.list(),
    read: ({ path }) => folder.read(path),
    save: ({ path, text, basedOn }) => folder.save(path, text, basedOn),
    check: (draft) => new Sources(folder, [draft]).check(draft.path),
    moduleOf: ({ path, drafts }) => target.fixedModule ?? new Sources(folder, drafts).moduleOf(path),

    run({ path, drafts, breakpoints, paused }) {
      const sources = new Sources(folder, drafts);
      const download = sources.download(path);
      const request = {
        ...download,
        rig: () => sources.rigOf(path, target.fixedModule, download.assembly),
        breakpoints,
        paused,
      };
      return workbench.exclusively((signal) => target.run(request, signal));
    },
    pause: () => target.pause(),
    resume: () => target.resume(),
    step: ({ over }) => target.step(over, workbench.signal),
    stepBack: () => twin().stepBack(),
    setBreakpoints: ({ breakpoints }) => twin().setBreakpoints(breakpoints),

    stop() {
      workbench.interrupt();
      return target.stop();
    },
    jog({ hold, direction, axis }) {
      if (target instanceof TwinTarget) target.thawIfIdle();
      return page.jog.renew(hold, direction, axis);
    },
    endJog: () => page.jog.end(),
    send: (request) => send(target, request),

    readParameters: ({ parameters }) => readValues(target, parameters),
    writeParameter: (request) => writeValue(target, request),
    storeParameter: ({ parameter }) => copyValue(target, parameter, 'store'),
    restoreParameter: ({ parameter }) => copyValue(target, parameter, 'restore'),
    exportSettings: () => exportSettings(target),
    importSettings: (request) => workbench.exclusively((signal) => importSettings(target, request, signal)),

    setSpeed: ({ speed }) => twin().setSpeed(speed),
    setWorld({ change }) {
      const parsed = parseWorldChange(target.profile, change);
      twin().change((one) => one.set(parsed));
    },
    powerCycle: () => twin().powerCycle(),
    showModule({ number }) {
      workbench.interrupt();
      twin().show(number);
    },
    showPolling({ shown }) {
      page.showsPolling = shown;
    },

    runTests: ({ path }) => page.tests.run(path),
    cancelTests: () => page.tests.cancel(),
  };
}

// One open page: its requests, and the frames that it asks for.
import { z } from 'zod';
import { AbortError, HostError } from '../../host/errors.js';
import { InputError } from '../../text/input-error.js';
import { handlersFor, type PageState } from './handlers.js';
import { Jog } from './jog.js';
import type { PageMessage, ServerMessage } from './messages.js';
import { renamed } from './platform.js';
import { REQUESTS, type RequestName } from './requests.js';
import { TestRunner } from './test-runner.js';
import type { Workbench } from './workbench.js';

const FRAME_MS = 30;
const MAX_OPEN_REQUESTS = 256;
const NOTHING_SENT = { target: {}, signals: {}, scopeUs: -1, rewinds: 0, trafficSerial: 0, diagnostics: '' };

const messageSchema: z.ZodType<PageMessage> = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('frame') }),
  z.object({
    kind: z.literal('request'),
    id: z.int(),
    name: z.enum(Object.keys(REQUESTS) as RequestName[]),
    body: z.unknown(),
  }),
]);

function parseMessage(text: string): PageMessage | undefined {
  try {
    return messageSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

export class PageSession implements PageState {
  readonly jog: Jog;
  readonly tests: TestRunner;
  showsPolling = false;
  private openRequests = 0;
  private frameTimer: ReturnType<typeof setTimeout> | undefined;
  private frameDueMs = 0;
  /** What the page already has. */
  private sent = NOTHING_SENT;
  private sentSetup: readonly unknown[] = [];

  /** Messages both ways are JSON. */
  constructor(
    private readonly workbench: Workbench,
    private readonly sendText: (text: string) => void,
  ) {
    this.jog = new Jog(() => workbench.target.module());
    this.tests = new TestRunner(() => workbench.platform.startTestThread());
    this.sendSetup();
    workbench.addPage(this.jog);
  }

  /** Gives false for text that is no message of the workbench. */
  receive(text: string): boolean {
    const message = parseMessage(text);
    if (message?.kind === 'request') void this.answer(message.id, message.name, message.body);
    else if (message)
      this.frameTimer ??= setTimeout(() => this.sendFrame(), Math.max(0, this.frameDueMs - performance.now()));
    return message !== undefined;
  }

  close(): void {
    clearTimeout(this.frameTimer);
    this.tests.cancel();
    // If the module cannot be reached either, the jog still ends with its last short move.
    this.jog.end().catch(() => {});
    this.workbench.removePage(this.jog);
  }

  private async answer(id: number, name: RequestName, body: unknown): Promise<void> {
    const { folder, onFault } = this.workbench.platform;
    try {
      if (++this.openRequests > MAX_OPEN_REQUESTS && name !== 'stop') {
        throw new InputError(`The limit of ${MAX_OPEN_REQUESTS} unanswered requests is reached.`);
      }
      const parsed = REQUESTS[name].safeParse(body);
      if (!parsed.success) throw new InputError(z.prettifyError(parsed.error));
      const result = await handlersFor(this.workbench, this)[name](parsed.data as never);
      this.sendSetup();
      this.send({ kind: 'result', id, result });
    } catch (error) {
      if (!(error instanceof InputError || error instanceof HostError)) onFault(error);
      const diagnostics = error instanceof InputError ? error.diagnostics.map((found) => renamed(folder, found)) : [];
      const aftermath = error instanceof HostError && error.aftermath ? `\nNote: ${error.aftermath}.` : '';
      const message = folder.shorten((error as Error).message) + aftermath;
      this.send({ kind: 'refusal', id, message, diagnostics, wasStopped: error instanceof AbortError && !aftermath });
    } finally {
      this.openRequests--;
    }
  }

  private sendSetup(): void {
    const { target, platform, opening } = this.workbench;
    const [{ setup }, { root }] = [target, platform.folder];
    if (setup === this.sentSetup[0] && root === this.sentSetup[1]) return;
    this.sentSetup = [setup, root];
    this.send({ kind: 'setup', setup: { ...setup, folder: root, opening } });
  }

  private sendFrame(): void {
    const { target, activity } = this.workbench;
    const { scope, traffic } = target;
    [this.frameTimer, this.frameDueMs] = [undefined, performance.now() + FRAME_MS];
    const live = target.live();
    const isFirst = target !== this.sent.target;
    const sent = isFirst ? NOTHING_SENT : this.sent;
    const { signals } = scope.rows;
    const afterUs = signals === sent.signals ? Math.min(sent.scopeUs, scope.validUntilUs(sent.rewinds)) : -1;
    const found = target.diagnostics;
    const diagnostics = JSON.stringify(found);
    this.sendSetup();
    this.send({
      kind: 'frame',
      frame: {
        live,
        activity,
        isFirst,
        scope: { signals: signals === sent.signals ? undefined : signals, afterUs, rows: scope.rows.after(afterUs) },
        traffic: traffic.log.after(sent.trafficSerial, this.showsPolling),
        polls: traffic.log.polls,
        diagnostics: diagnostics === sent.diagnostics ? undefined : found,
      },
    });
    const [scopeUs, trafficSerial] = [scope.rows.endUs, traffic.log.serial];
    this.sent = { target, signals, scopeUs, rewinds: scope.rewinds, trafficSerial, diagnostics };
  }

  private send(message: ServerMessage): void {
    this.sendText(JSON.stringify(message));
  }
}

// One open page: its requests, and the frames that it asks for.
import { z } from 'zod';
import { HostError } from '../../host/errors.js';
import { InputError } from '../../text/input-error.js';
import { type Handlers, handlersFor, type PageState } from './handlers.js';
import { Jog } from './jog.js';
import type { PageMessage, ServerMessage } from './messages.js';
import { renamed, type TestRunner } from './platform.js';
import { REQUESTS, type RequestName } from './requests.js';
import type { Workbench } from './workbench.js';

const FRAME_MS = 30;
const MAX_OPEN_REQUESTS = 256;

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
  showsPolling = false;
  private readonly handlers: Handlers;
  private openRequests = 0;
  private frameTimer: ReturnType<typeof setTimeout> | undefined;
  private frameDueMs = 0;
  /** What the page already has. */
  private readonly sent = { setup: {}, scopeUs: -1, rewinds: 0, trafficSerial: 0, diagnostics: '' };

  /** Messages both ways are JSON. */
  constructor(
    private readonly workbench: Workbench,
    readonly tests: TestRunner,
    private readonly sendText: (text: string) => void,
  ) {
    this.jog = new Jog(() => workbench.target.module());
    this.handlers = handlersFor(workbench, this);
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
    const { folder, onFault } = this.workbench;
    try {
      if (++this.openRequests > MAX_OPEN_REQUESTS && name !== 'stop') {
        throw new InputError(`The limit of ${MAX_OPEN_REQUESTS} unanswered requests is reached.`);
      }
      const parsed = REQUESTS[name].safeParse(body);
      if (!parsed.success) throw new InputError(z.prettifyError(parsed.error));
      const result = await this.handlers[name](parsed.data as never);
      this.sendSetup();
      this.send({ kind: 'result', id, result });
    } catch (error) {
      if (!(error instanceof InputError || error instanceof HostError)) onFault(error);
      const diagnostics = error instanceof InputError ? error.diagnostics.map((found) => renamed(folder, found)) : [];
      const aftermath = error instanceof HostError && error.aftermath ? `\nNote: ${error.aftermath}.` : '';
      this.send({ kind: 'refusal', id, message: folder.shorten((error as Error).message) + aftermath, diagnostics });
    } finally {
      this.openRequests--;
    }
  }

  private sendSetup(): void {
    const { target, folder, opening } = this.workbench;
    const { setup } = target;
    if (setup !== this.sent.setup) this.send({ kind: 'setup', setup: { ...setup, folder: folder.root, opening } });
    this.sent.setup = setup;
  }

  private sendFrame(): void {
    const { sent, workbench } = this;
    const { scope, traffic } = workbench.target;
    [this.frameTimer, this.frameDueMs] = [undefined, performance.now() + FRAME_MS];
    const live = workbench.target.live();
    const afterUs = Math.min(sent.scopeUs, scope.validUntilUs(sent.rewinds));
    const found = workbench.target.diagnostics;
    const diagnostics = JSON.stringify(found);
    this.sendSetup();
    this.send({
      kind: 'frame',
      frame: {
        live,
        scope: { afterUs, rows: scope.rows.after(afterUs) },
        traffic: traffic.log.after(sent.trafficSerial, this.showsPolling),
        polls: traffic.log.polls,
        diagnostics: diagnostics === sent.diagnostics ? undefined : found,
      },
    });
    Object.assign(sent, {
      scopeUs: scope.rows.endUs,
      rewinds: scope.rewinds,
      trafficSerial: traffic.log.serial,
      diagnostics,
    });
  }

  private send(message: ServerMessage): void {
    this.sendText(JSON.stringify(message));
  }
}

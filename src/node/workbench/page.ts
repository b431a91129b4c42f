// One open page: its requests, and the frames that it asks for.
import type { WebSocket } from 'ws';
import { z } from 'zod';
import { HostError } from '../../host/errors.js';
import { InputError } from '../../text/input-error.js';
import type { Bench } from './bench.js';
import { type Handlers, handlersFor, type PageState } from './handlers.js';
import { Jog } from './jog.js';
import type { PageMessage, RequestName, ServerMessage } from './messages.js';
import { REQUESTS } from './requests.js';
import { TestRunner } from './test-runner.js';

const FRAME_MS = 30;
/** A page that leaves this much unread is given up. */
const MAX_UNREAD_BYTES = 64 * 1024 * 1024;
const MAX_OPEN_REQUESTS = 256;
const POLICY_VIOLATION = 1008;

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

export class Page implements PageState {
  readonly jog: Jog;
  readonly tests: TestRunner;
  showsPolling = false;
  private readonly handlers: Handlers;
  private openRequests = 0;
  private frameTimer: NodeJS.Timeout | undefined;
  private frameAtMs = 0;
  /** What the page already has. */
  private readonly sent = { setup: {}, scopeUs: -1, rewinds: 0, trafficSerial: 0, diagnostics: '' };

  constructor(
    private readonly socket: WebSocket,
    private readonly bench: Bench,
  ) {
    this.jog = new Jog(() => bench.target.module());
    this.tests = new TestRunner(bench.folder);
    this.handlers = handlersFor(bench, this);
    socket.on('message', (data) => this.receive(parseMessage(String(data))));
    // A socket that fails also closes, and that is where the page is let go.
    socket.on('error', () => {});
    socket.on('close', () => {
      clearTimeout(this.frameTimer);
      this.tests.cancel();
      // If the module cannot be reached either, the jog still ends with its last short move.
      this.jog.end().catch(() => {});
    });
    this.sendSetup();
  }

  private receive(message: PageMessage | undefined): void {
    if (!message) this.socket.close(POLICY_VIOLATION, 'not a message of the workbench');
    else if (message.kind === 'request') void this.answer(message.id, message.name, message.body);
    else
      this.frameTimer ??= setTimeout(
        () => this.sendFrame(),
        Math.max(0, this.frameAtMs + FRAME_MS - performance.now()),
      );
  }

  private async answer(id: number, name: RequestName, body: unknown): Promise<void> {
    const { folder, onFault } = this.bench;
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
      const diagnostics = error instanceof InputError ? error.diagnostics.map((found) => folder.renamed(found)) : [];
      const aftermath = error instanceof HostError && error.aftermath ? `\nNote: ${error.aftermath}.` : '';
      this.send({ kind: 'refusal', id, message: folder.shorten((error as Error).message) + aftermath, diagnostics });
    } finally {
      this.openRequests--;
    }
  }

  private sendSetup(): void {
    const { target, folder, opening } = this.bench;
    const { setup } = target;
    if (setup !== this.sent.setup) this.send({ kind: 'setup', setup: { ...setup, folder: folder.root, opening } });
    this.sent.setup = setup;
  }

  private sendFrame(): void {
    const { sent, bench } = this;
    const { scope, wiretap } = bench.target;
    [this.frameTimer, this.frameAtMs] = [undefined, performance.now()];
    const live = bench.target.live();
    const afterUs = Math.min(sent.scopeUs, scope.validUntilUs(sent.rewinds));
    const traffic = wiretap.log.after(sent.trafficSerial, this.showsPolling);
    const found = bench.target.diagnostics;
    const diagnostics = JSON.stringify(found);
    this.sendSetup();
    this.send({
      kind: 'frame',
      frame: {
        live,
        scope: { afterUs, rows: scope.rows.after(afterUs) },
        traffic,
        polls: wiretap.log.polls,
        diagnostics: diagnostics === sent.diagnostics ? undefined : found,
      },
    });
    Object.assign(sent, {
      scopeUs: scope.rows.endUs,
      rewinds: scope.rewinds,
      trafficSerial: wiretap.log.serial,
      diagnostics,
    });
  }

  private send(message: ServerMessage): void {
    if (this.socket.bufferedAmount > MAX_UNREAD_BYTES) this.socket.terminate();
    else this.socket.send(JSON.stringify(message));
  }
}

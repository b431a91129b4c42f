// Starts the workbench: its module, and the HTTP server with the page and its socket.
import { type WebSocket, WebSocketServer } from 'ws';
import { fileKind } from '../../text/file-kind.js';
import { InputError } from '../../text/input-error.js';
import { MAX_MESSAGE_BYTES } from '../../workbench/core/limits.js';
import { PageSession } from '../../workbench/core/page-session.js';
import { RealTarget } from '../../workbench/core/real/real-target.js';
import { type NamedRig, Sources } from '../../workbench/core/sources.js';
import type { Target } from '../../workbench/core/target.js';
import { TwinTarget } from '../../workbench/core/twin/twin-target.js';
import { Workbench } from '../../workbench/core/workbench.js';
import { parseTarget } from '../client/target.js';
import { type ConnectOptions, openTransport } from '../connect.js';
import type { Endpoint, TcpAddress } from '../serve/address.js';
import { controlApi } from '../serve/control-api.js';
import { type Handler, HttpError, type HttpServer, startHttp } from '../serve/http.js';
import { type ServerOptions, startServer } from '../serve/server.js';
import { DiskFolder } from './disk-folder.js';
import { pageFiles } from './page-files.js';
import { WorkerTestRunner } from './test-runner.js';

const SOCKET_PATH = '/socket';
/** Among the examples, the one that shows the most at a glance. */
const FIRST_EXAMPLE = 'shuttle.tmc';
/** A page that leaves this much unread is given up. */
const MAX_UNREAD_BYTES = 64 * 1024 * 1024;
const POLICY_VIOLATION = 1008;

interface WorkbenchOptions {
  folder: string;
  http: TcpAddress;
  twins: ServerOptions;
  /** The names of the rigs that were given. Without any, each program brings its own. */
  rigNames: readonly string[];
  /** Whether the modules were named. Otherwise each program chooses its own. */
  keepsModules: boolean;
  /** A module to drive in place of the twins. */
  real?: { port: string; options: ConnectOptions };
}

interface RunningWorkbench {
  readonly endpoints: readonly Endpoint[];
  /** With the token. */
  readonly url: string;
  close(): Promise<void>;
}

interface OpenTarget {
  target: Target;
  endpoints: readonly Endpoint[];
  handlers: readonly Handler[];
}

async function openingFile(folder: DiskFolder): Promise<string | undefined> {
  const paths = (await folder.list()).files.map(({ path }) => path);
  return paths.find((path) => path === FIRST_EXAMPLE) ?? paths.find((path) => fileKind(path) === 'program') ?? paths[0];
}

/** A broken rig file must not keep the editor that would mend it from opening. */
function openingRig(folder: DiskFolder, opening: string | undefined, { rigs, warn }: ServerOptions): NamedRig {
  const [bare = {}] = rigs;
  try {
    if (opening !== undefined && fileKind(opening) === 'program')
      return new Sources(folder).rigOf(opening, bare.module);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(`starting with a bare motor, as the rig of ${opening} cannot be read: ${error.message.split('\n')[0]}`);
  }
  return { rig: bare };
}

async function openTarget(
  { twins, rigNames, keepsModules, real }: WorkbenchOptions,
  folder: DiskFolder,
  opening?: string,
): Promise<OpenTarget> {
  if (real) {
    const place = parseTarget(real.port);
    const port = { name: real.port, can: place.slcan, open: () => openTransport(place, real.options) };
    const target = new RealTarget(port, real.options, { rig: twins.rigs[0] ?? {}, name: rigNames[0] });
    await target.module();
    return { target, endpoints: [], handlers: [] };
  }
  const keepsRigs = rigNames.length > 0;
  const first = keepsRigs ? undefined : openingRig(folder, opening, twins);
  const server = await startServer({ ...twins, speed: 0, rigs: first ? twins.rigs.with(0, first.rig) : twins.rigs });
  const names = first ? [first.name] : twins.rigs.map((_, index) => rigNames[index] ?? rigNames[0]);
  const target = new TwinTarget(server, { speed: twins.speed, rigNames: names, keepsRigs, keepsModules });
  return { target, endpoints: server.endpoints, handlers: [controlApi(server)] };
}

function connectPage(workbench: Workbench, socket: WebSocket): void {
  const page = new PageSession(workbench, new WorkerTestRunner(workbench.folder.root), (text) =>
    socket.bufferedAmount > MAX_UNREAD_BYTES ? socket.terminate() : socket.send(text),
  );
  socket.on(
    'message',
    (data) => page.receive(String(data)) || socket.close(POLICY_VIOLATION, 'not a message of the workbench'),
  );
  // A socket that fails also closes, and that is where the page is let go.
  socket.on('error', () => {}).on('close', () => page.close());
}

/** Resolves once everything listens. Throws an InputError, or a HostError for a port that cannot be opened. */
export async function startWorkbench(options: WorkbenchOptions): Promise<RunningWorkbench> {
  const { warn } = options.twins;
  const folder = new DiskFolder(options.folder);
  const page = pageFiles();
  const opening = await openingFile(folder);
  const { target, endpoints, handlers } = await openTarget(options, folder, opening);
  const workbench = new Workbench(folder, target, opening, (error) => warn(`a request of the page failed: ${error}`));
  const sockets = new WebSocketServer({
    noServer: true,
    path: SOCKET_PATH,
    maxPayload: MAX_MESSAGE_BYTES,
    verifyClient: ({ req }: { req: Parameters<Handler>[0] }) => http.hasToken(req),
  });
  // The page asks here why its socket failed, since a browser does not tell it.
  const socketOverHttp: Handler = (request, response, { pathname }) => {
    if (pathname !== SOCKET_PATH) return false;
    if (!http.hasToken(request)) throw new HttpError(401, 'open the printed URL, with its token');
    response.writeHead(204).end();
    return true;
  };
  const http: HttpServer = await startHttp(options.http, {
    handlers: [...handlers, socketOverHttp, page],
    upgrade: (request, socket, head) =>
      sockets.handleUpgrade(request, socket, head, (opened) => connectPage(workbench, opened)),
    warn,
  }).catch(async (error: unknown) => {
    await target.close();
    throw error;
  });
  return {
    endpoints: [...endpoints, http.endpoint],
    url: http.url,
    async close() {
      workbench.interrupt();
      http.close();
      for (const socket of sockets.clients) socket.terminate();
      await target.close();
    },
  };
}

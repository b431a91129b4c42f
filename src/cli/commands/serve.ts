// `tmcl serve`: virtual modules in real time, for other programs to talk to.
import type { Command } from 'commander';
import { withModuleWarnings } from '../../language/module-checks.js';
import type { TcpAddress } from '../../node/serve/address.js';
import type { HttpServer } from '../../node/serve/http.js';
import { type Server, type ServerOptions, startServer } from '../../node/serve/server.js';
import { untilSignal } from '../../node/signals.js';
import { isNoModule, NO_MODULE } from '../../profile/module-choice.js';
import { profileNamed } from '../../profile/modules.js';
import { addExamples } from '../options.js';
import { tell, tellDiagnostics } from '../output.js';
import { addIncludeOption, loadProgram, type ProgramFlags } from '../program.js';
import { addServeOptions, announce, type ServeFlags, serverOptions, withDefaultEndpoint } from '../serve-options.js';
import { noteUnusedRig } from '../twin/machine.js';

/** A request that comes before the server has started waits for it. */
async function startControl(
  address: TcpAddress,
  server: () => Promise<Server>,
  { warn }: ServerOptions,
): Promise<HttpServer> {
  const { startHttp } = await import('../../node/serve/http.js');
  const { controlApi } = await import('../../node/serve/control-api.js');
  return startHttp(address, { handlers: [async (...call) => controlApi(await server())(...call)], warn });
}

function summary({ rigs, speed }: ServerOptions): string {
  const names = rigs.map(({ module }) => profileNamed(module).name);
  const modules = Array.from(new Set(names), (name) => {
    const count = names.filter((other) => other === name).length;
    return count === 1 ? `a virtual ${name}` : `${count} virtual ${name}s`;
  }).join(' and ');
  const pace = speed === 0 ? 'with the clock stopped' : speed === 1 ? 'in real time' : `at ${speed} times real time`;
  return `Serving ${modules} ${pace}. Ctrl-C ends it.`;
}

async function serve(file: string | undefined, flags: ServeFlags & Omit<ProgramFlags, 'module'>): Promise<void> {
  const program = file === undefined ? undefined : loadProgram(file, { ...flags, module: NO_MODULE });
  const options = await serverOptions(withDefaultEndpoint(flags), program);
  if (file !== undefined && program) {
    if (!flags.rig && !program.rigFile) noteUnusedRig(file, (path) => `add --rig ${path}`);
    const models = new Set(options.rigs.map((rig) => profileNamed(rig.module).name));
    for (const module of isNoModule(program.module) ? [] : models) {
      const { diagnostics } = withModuleWarnings({ ...program, diagnostics: [] }, { module });
      tellDiagnostics(diagnostics.filter(({ code }) => code !== 'control-command'));
    }
  }
  const ended = untilSignal();
  // HTTP comes first, so that a port in use is found before FILE replaces the program in the EEPROM file.
  const http = flags.http && (await startControl(flags.http, () => starting, options));
  const starting: Promise<Server> = startServer(options);
  try {
    const server = await starting;
    const url = http?.needsToken ? http.url.replace('/?', '/api/modules/1?') : undefined;
    announce(http ? [...server.endpoints, http.endpoint] : server.endpoints, { json: flags.json, url });
    if (!flags.json) tell(summary(options));
    await ended;
    server.close();
  } finally {
    http?.close();
  }
}

export function define(command: Command): void {
  command.argument('[file]', 'a program to load into every module and start');
  addServeOptions(command);
  addIncludeOption(command);
  command.action(serve);
  addExamples(
    command,
    'tmcl serve',
    'tmcl serve --serial /tmp/ttyTMCL --can 4002 --modules 3 --log',
    'tmcl serve --module 6110 --module 1140',
    'tmcl serve --rig examples/slide.rig.yaml --http 8180 --speed 0 --eeprom module.eeprom.json',
  );
}

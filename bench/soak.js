// A million commands to one server on loopback, while its program spins at the highest speed and other clients connect,
// stall and vanish. It fails on any wrong reply, or if the server's memory grows. Run: npm run soak -- [COMMANDS]
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { decodeReply, encodeCommand, encodeReply, FRAME_BYTES } from '../dist/protocol/frames.js';
import { instruction, Opcode } from '../dist/protocol/instructions.js';
import { MAX_SPEED } from '../dist/simulation/pacer.js';

const COMMANDS = Number(process.argv[2] ?? 1_000_000);
const MAX_SECONDS = 600;
/** How many commands each good client has under way at once. */
const WINDOWS = [2, 2, 16, 128];
const COMMANDS_A_CONNECTION = 5000;
const SAMPLES = 20;
/** The last quarter's peak over the second's. The first quarter is the warm-up. */
const MAX_GROWTH = 1.15;
const VARIABLES = 2;
const SPIN = 'ROR 0, 500\nLoop: GGP 0, 2\nCALC ADD, 1\nAGP 0, 2\nGAP 1, 0\nJA Loop\n';

const command = (opcode, variable, value = 0) => encodeCommand(1, instruction(opcode, variable, VARIABLES, value));
const reply = (opcode, value) => encodeReply({ hostAddress: 2, moduleAddress: 1, status: 100, opcode, value });
const FLOOD = Buffer.concat(Array(7000).fill(command(Opcode.GGP, 0)));

const folder = mkdtempSync(join(tmpdir(), 'tmcl-soak-'));
writeFileSync(join(folder, 'spin.tmc'), SPIN);
const cli = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const args = [cli, 'serve', join(folder, 'spin.tmc'), '--serial', '0', '--speed', String(MAX_SPEED), '--json'];
// Left alone, V8 doubles its young generation at some moment, and those 16 MiB would pass for a leak.
const STEADY_HEAP = ['--min-semi-space-size=16', '--max-semi-space-size=16'];
const server = spawn(process.execPath, [...STEADY_HEAP, ...args], { stdio: ['ignore', 'pipe', 'inherit'] });
process.on('exit', () => {
  server.kill('SIGKILL');
  rmSync(folder, { recursive: true, force: true });
});

function fail(cause) {
  console.error(`soak failed: ${cause}`);
  process.exit(1);
}
setTimeout(fail, MAX_SECONDS * 1000, `not done after ${MAX_SECONDS} s`).unref();
server.on('exit', (code, signal) => fail(`the server ended with ${code ?? signal}`));

const [announcement] = await once(server.stdout, 'data');
const port = Number(JSON.parse(announcement).endpoints[0].address.split(':')[1]);
const totals = { checked: 0, connections: 0, slowestMs: 0 };
const memorySamples = [];

async function open() {
  const socket = connect({ port, host: '127.0.0.1', noDelay: true });
  await once(socket, 'connect');
  totals.connections++;
  return socket;
}

async function exchange(socket, commands) {
  const startMs = performance.now();
  socket.write(Buffer.concat(commands));
  for (;;) {
    const replies = socket.read(commands.length * FRAME_BYTES);
    totals.slowestMs = Math.max(totals.slowestMs, performance.now() - startMs);
    if (replies) return replies;
    await once(socket, 'readable');
  }
}

/** Writes a variable of its own and reads it back, so that a lost, late or foreign reply shows. */
async function goodClient(window, index) {
  const variable = index + 1;
  let value = variable * 1e8;
  while (totals.checked < COMMANDS) {
    const socket = await open();
    for (let sent = 0; sent < COMMANDS_A_CONNECTION && totals.checked < COMMANDS; sent += window) {
      const values = Array.from({ length: window / 2 }, () => value++);
      const commands = values.flatMap((v) => [command(Opcode.SGP, variable, v), command(Opcode.GGP, variable)]);
      const expected = Buffer.concat(values.flatMap((v) => [reply(Opcode.SGP, v), reply(Opcode.GGP, v)]));
      if (!expected.equals(await exchange(socket, commands))) fail(`a wrong reply after ${totals.checked} commands`);
      totals.checked += window;
      if (totals.checked >= ((memorySamples.length + 1) * COMMANDS) / SAMPLES) sampleMemory();
    }
    socket.end();
  }
}

/** Not waited for, since the clients would count that time against the server. */
function sampleMemory() {
  const asked = promisify(execFile)('ps', ['-o', 'rss=', '-p', String(server.pid)]);
  memorySamples.push(asked.then(({ stdout }) => Number(stdout) / 1024));
}

/** Each writes this, reads nothing, and is gone after so many milliseconds. */
const BAD_HABITS = [
  [Buffer.alloc(0), 200],
  [FLOOD.subarray(0, 4), 150],
  [FLOOD.subarray(0, 13), 1],
  [FLOOD, 1],
  [FLOOD, 500],
  [Buffer.alloc(5000, 0xee), 20],
];

async function badClient([bytes, stayMs]) {
  for (let round = 0; totals.checked < COMMANDS; round++) {
    const socket = (await open()).on('error', () => {}).pause();
    socket.write(bytes);
    await sleep(stayMs);
    if (round % 2) socket.resetAndDestroy();
    else socket.destroy();
    await sleep(20);
  }
}

async function programLoops() {
  const socket = await open();
  const { value } = decodeReply(await exchange(socket, [command(Opcode.GGP, 0)]));
  socket.end();
  return value;
}

const startMs = performance.now();
await Promise.all([...WINDOWS.map(goodClient), ...BAD_HABITS.map(badClient)]);
const seconds = (performance.now() - startMs) / 1000;
const loops = await programLoops();
await sleep(100);
if ((await programLoops()) === loops) fail('the program has stopped');

const memoryMiB = await Promise.all(memorySamples);
const peakOf = (quarter) => Math.max(...memoryMiB.slice(((quarter - 1) * SAMPLES) / 4, (quarter * SAMPLES) / 4));
console.log(`${totals.checked} replies checked in ${seconds.toFixed(1)} s, over ${totals.connections} connections`);
console.log(`slowest exchange: ${totals.slowestMs.toFixed(0)} ms`);
console.log(`peak memory by quarter: ${[1, 2, 3, 4].map((quarter) => peakOf(quarter).toFixed(0)).join(', ')} MiB`);
if (!(peakOf(4) <= peakOf(2) * MAX_GROWTH)) fail('the memory of the server grew');
server.removeAllListeners('exit').kill('SIGINT');
const [code] = await once(server, 'exit');
if (code !== 0) fail(`the server ended with ${code}`);

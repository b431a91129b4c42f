// Real Python clients against the built command.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, run } from '../support/cli.js';
import { needsPython, PYTHON } from '../support/needs.js';
import { serve } from './clients.js';

async function python(...args) {
  const env = { PYTHONDONTWRITEBYTECODE: '1', TMCL: '' };
  const { code, stdout, stderr } = await run(PYTHON, args, { env, detached: true });
  expect(code, stdout + stderr).toBe(0);
  return stdout.trim().split('\n');
}

const PYSERIAL = `
import serial, sys
def ask(port, text):
    command = bytes.fromhex(text)
    port.write(command + bytes([sum(command) % 256]))
    return port.read(9).hex()
with serial.Serial(sys.argv[1], 9600, timeout=30) as port:
    print(ask(port, '01 04 00 00 00 00 13 88'))
    while ask(port, '01 06 08 00 00 00 00 00')[14:16] != '01': pass
with serial.Serial(sys.argv[1], 115200, timeout=30) as port:
    print(ask(port, '01 06 01 00 00 00 00 00'))
    ask(port, '01 8B 00 00 00 00 00 00')
with serial.Serial(sys.argv[1], timeout=30) as port:
    port.write(b'AGAP 1, 0\\r')
    print(port.read_until(b'5000\\r'))
`;

test('pyserial moves the motor over a pseudo-terminal, and opens it again', async (context) => {
  needsPython(context, 'python3-serial', 'serial');
  const server = await serve(['--serial', join(folderWith(), 'tty'), '--speed', '10']);
  expect(await python('-c', PYSERIAL, server.addressOf('serial'))).toEqual([
    '020164040000138806',
    '020164060000138808',
    "b'AGAP 1, 0\\rBA 100 5000\\r'",
  ]);
});

const PYTHON_CAN = `
import can, sys
for channel in sys.argv[1:]:
    with can.Bus(interface='slcan', channel=channel, bitrate=1000000, sleep_after_open=0) as bus:
        bus.send(can.Message(arbitration_id=0x123, is_extended_id=False, data=bytes(7)))
        for can_id, extended, data in [(1, False, '0A420000000000'), (3, True, '0A47000000000000')]:
            bus.send(can.Message(arbitration_id=can_id, is_extended_id=extended, data=bytes.fromhex(data)))
            reply = bus.recv(30)
            print(reply.arbitration_id, reply.is_extended_id, reply.data.hex())
`;

test('python-can reaches the modules through SLCAN, on a pseudo-terminal and on TCP', async (context) => {
  needsPython(context, 'python3-can', 'can');
  const { endpoints } = await serve(['--can', join(folderWith(), 'tty'), '--can', '0', '--modules', '3']);
  const replies = ['2 False 01640a00000001', '2 True 03640a0000000300'];
  const channels = [endpoints[0].address, `socket://${endpoints[1].address}`];
  expect(await python('-c', PYTHON_CAN, ...channels)).toEqual([...replies, ...replies]);
});

test("the pytest example keeps a Windows path's backslashes", async (context) => {
  needsPython(context, 'python3-pytest', 'pytest');
  const code = `import sys; sys.path.insert(0, 'examples/pytest'); import conftest
print(*conftest.split_command(sys.argv[1], windows=True), sep='\\n')`;
  const words = ['C:\\Program Files\\node.exe', 'C:\\kit\\main.js'];
  expect(await python('-B', '-c', code, `"${words[0]}" ${words[1]}`)).toEqual(words);
});

test('the pytest example passes', async (context) => {
  needsPython(context, 'python3-serial', 'serial');
  needsPython(context, 'python3-pytest', 'pytest');
  expect((await python('-m', 'pytest', '-q', '-p', 'no:cacheprovider', 'examples/pytest')).at(-1)).toMatch(/^2 passed/);
});

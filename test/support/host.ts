// Modules for the host library's tests: on a twin, and on a line whose every reply the test decides.
import { Module } from '../../src/host/module.js';
import { parseCommand } from '../../src/language/parse-command.js';
import { encodeAnswer, hasValidChecksum, readInstruction } from '../../src/protocol/frames.js';
import { formatInstruction } from '../../src/protocol/instructions.js';
import { twinTransport } from '../../src/simulation/twin-transport.js';
import { Twin } from '../../src/twin/twin.js';

const MAX_FRAMES = 20_000;

/** Calls `after(text, answer)` for each direct command that the twin executes; what that returns replaces the answer. */
export function tap(twin, after = (_text, _answer) => {}) {
  const executed = [];
  const execute = twin.execute.bind(twin);
  twin.execute = (command, origin) => {
    const text = formatInstruction(command);
    executed.push(text);
    const answer = execute(command, origin);
    return after(text, answer) ?? answer;
  };
  return executed;
}

/** `poke` reaches the twin past the host. `executed` lists what came over the line. */
export function onTwin({ rig, port, baudTiming, twin = new Twin({ rig }), after, ...options } = {}) {
  const direct = twin.execute.bind(twin);
  const poke = (...texts) => texts.map((text) => direct(parseCommand(text)).value).at(-1);
  const executed = tap(twin, after);
  const transport = twinTransport(twin, { port, baudTiming });
  const anomalies = [];
  const module = new Module(transport, { onAnomaly: (anomaly) => anomalies.push(anomaly), ...options });
  const send = (text, callOptions) => module.send(parseCommand(text), callOptions);
  return { twin, transport, module, poke, executed, anomalies, send };
}

/**
 * Each reply goes to the next function of `script`, which gives the pieces to deliver now. It may keep the reply for a
 * later one. Once the script is used up, `otherwise` takes over.
 */
export function onScriptedLine({ twins = [new Twin()], otherwise = (reply, _command) => [reply], ...options } = {}) {
  const { clock } = twinTransport(twins);
  const script = [];
  const sent = [];
  let receiver;
  const deliver = (...pieces) => {
    for (const piece of pieces) receiver.data(Uint8Array.from(piece));
  };
  const transport = {
    name: 'a scripted line',
    clock,
    listen(listener) {
      receiver = listener;
    },
    write(frame) {
      const twin = twins.find(({ settings }) => settings.serialAddress === frame[0]);
      if (!twin || !hasValidChecksum(frame)) return;
      const command = readInstruction(frame, 1);
      // Replies here take no time, so no test timeout could end a client that never stops asking.
      if (sent.push(formatInstruction(command)) > MAX_FRAMES) throw new Error('the client does not stop sending');
      const answer = twin.execute(command);
      if (answer)
        deliver(
          ...(script.shift() ?? otherwise)(
            encodeAnswer(2, twin.settings.serialAddress, command.opcode, answer),
            command,
          ),
        );
    },
    close: async () => {},
  };
  const anomalies = [];
  const module = new Module(transport, { onAnomaly: (anomaly) => anomalies.push(anomaly), ...options });
  const poke = (...texts) => texts.map((text) => twins[0].execute(parseCommand(text)).value).at(-1);
  const send = (text, callOptions) => module.send(parseCommand(text), callOptions);
  const value = async (text) => (await send(text)).value;
  return {
    twin: twins[0],
    module,
    clock,
    script,
    sent,
    anomalies,
    deliver,
    poke,
    send,
    value,
    hangUp: () => receiver.closed(),
  };
}

/** The error that a promise rejects with. */
export const failureOf = (promise) =>
  promise.then(
    (value) => Promise.reject(new Error(`expected a failure, and got ${JSON.stringify(value)}`)),
    (error) => error,
  );

/** A seeded generator of fractions (the Lehmer generator of Park and Miller). */
export function fractions(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

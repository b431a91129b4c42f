type Defer = (callback: () => void) => unknown;

/** In a browser a timer waits 4 ms at the least, and a message does not. */
function deferByMessage(): Defer {
  const waiting: (() => void)[] = [];
  const { port1, port2 } = new MessageChannel();
  port1.addEventListener('message', () => waiting.shift()?.());
  port1.start();
  return (callback) => port2.postMessage(waiting.push(callback));
}

/** Calls back once every promise that could go on has done so, and input was read. */
export const defer: Defer = Reflect.get(globalThis, 'setImmediate') ?? deferByMessage();

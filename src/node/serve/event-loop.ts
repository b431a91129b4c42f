// Lets long work give way to new connections. Node accepts only one in each turn of its event loop, so behind turns
// that are full of work they would queue up for seconds. The state is the process's, as the loop is.

/** Work goes on after this many turns, even if connections keep coming. */
const MAX_TURNS_GIVEN = 32;

let accepted = 0;

export function noteConnection(): void {
  accepted++;
}

/** Runs `work` after the next look at the sockets that finds no new connection. */
export function afterNewConnections(work: () => void, turnsLeft = MAX_TURNS_GIVEN): void {
  const before = accepted;
  setImmediate(() => (accepted === before || turnsLeft === 0 ? work() : afterNewConnections(work, turnsLeft - 1)));
}

// One page's test runs. The worker thread stays warm from file to file, and is ended to cancel one.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../text/input-error.js';
import type { TestOutcome } from '../../workbench/core/messages.js';
import type { TestRunner } from '../../workbench/core/platform.js';

export class WorkerTestRunner implements TestRunner {
  private worker: Worker | undefined;
  private running: AbortController | undefined;

  constructor(private readonly root: string) {}

  async run(path: string): Promise<TestOutcome[]> {
    if (this.running) throw new InputError('Tests are running already.');
    const running = new AbortController();
    this.running = running;
    this.worker ??= new Worker(new URL('./test-worker.js', import.meta.url), { workerData: this.root });
    this.worker.postMessage(path);
    try {
      const [outcomes] = await once(this.worker, 'message', { signal: running.signal });
      return outcomes;
    } catch (error) {
      if (running.signal.aborted) return [];
      this.worker = undefined;
      throw error;
    } finally {
      if (this.running === running) this.running = undefined;
    }
  }

  cancel(): void {
    this.running?.abort();
    void this.worker?.terminate();
    [this.running, this.worker] = [undefined, undefined];
  }
}

// A worker thread that runs test files, so that the server stays free to answer Stop.
import { parentPort, workerData } from 'node:worker_threads';
import { outcomesOf } from '../../workbench/core/test-outcomes.js';
import { DiskFolder } from './disk-folder.js';

const folder = new DiskFolder(workerData);
parentPort?.on('message', (path: string) => parentPort?.postMessage(outcomesOf(folder, path)));

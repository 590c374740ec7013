// The program of a pool thread. The build inlines it as a string, and writes it among the assets.
import { JobBoard, MAIL, PAGES, runChunk, SIGNAL, SLEEPERS, SPINS, type Job } from "./job-board.js";
import { instantiate, type KernelFunction } from "./kernel.js";
import { serveParent } from "./platform.js";

/** Gives a worker one kernel family. It answers with null, or with the text of an error. */
export interface LoadMessage {
  memory: WebAssembly.Memory;
  board: number;
  thread: number;
  threads: number;
  family: number;
  module: WebAssembly.Module;
  exports: readonly string[];
}

const families: KernelFunction[][] = [];
let messagesRead = 0;

/** Works on jobs until there is mail. */
function serve({ memory, board: address, thread, threads }: LoadMessage): void {
  const board = new JobBoard(memory.buffer, address, threads);
  const { words } = board;
  let pages = 0;
  const run = (job: Job, chunk: number): void => {
    // An engine may learn late that another thread grew the memory; growing by nothing makes it look.
    if (pages !== words[PAGES]) pages = memory.grow(0);
    runChunk(families[job.family][job.kernel], job, chunk, thread);
  };
  for (;;) {
    const signal = Atomics.load(words, SIGNAL);
    if (Atomics.load(words, MAIL) !== messagesRead) return;
    board.work(thread, run);
    let spins = SPINS;
    while (spins > 0 && Atomics.load(words, SIGNAL) === signal) spins--;
    if (spins > 0) continue;
    Atomics.add(words, SLEEPERS, 1);
    Atomics.wait(words, SIGNAL, signal);
    Atomics.sub(words, SLEEPERS, 1);
  }
}

async function load(message: LoadMessage): Promise<void> {
  let failure: string | null = null;
  try {
    families[message.family] = await instantiate(message.module, message.memory, message.exports);
  } catch (error) {
    failure = String(error);
  }
  messagesRead++;
  post(failure);
  serve(message);
}

const post = serveParent((message) => void load(message as LoadMessage));

// Plays a simulation in batches of steps, about one to a frame, and looks at it in between.
import type { Summary } from "../src/simulation/summary.js";
import type { WorkerSimulation } from "../src/worker/index.js";

const FRAME_MILLISECONDS = 33;
const SUMMARY_MILLISECONDS = 250;
/** Stepping gets so many times the time that a picture or a summary takes. */
const STEPPING_PER_LOOK = 8;
/** A frame adds at most this share to the steps so far, so that a run starts in slow motion and its growth is seen. */
const GROWTH_PER_FRAME = 0.04;
const RATE_MILLISECONDS = 500;

export interface Audience {
  /** After each batch, while the simulation stands still. */
  look(player: Player): Promise<void>;
  summarise(summary: Summary): void;
  /** Playing has started or stopped. */
  change(): void;
  fail(error: unknown): void;
}

async function timed(task: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await task();
  return performance.now() - start;
}

export class Player {
  /** In steps a second. */
  speedLimit = Infinity;
  /** By the wall clock, pictures included. */
  stepsPerSecond: number | undefined;
  playing = false;
  failed = false;
  totalSteps: number;
  /** The step at which to stop. */
  private goal = 0;
  private moving = false;
  private disposed = false;
  private queue: Promise<unknown> = Promise.resolve();
  private summaryDue = 0;
  private readonly cost = { step: Infinity, look: 0 };

  constructor(
    readonly simulation: WorkerSimulation,
    private readonly plannedSteps: number,
    private readonly audience: Audience,
  ) {
    this.totalSteps = plannedSteps;
  }

  get finished(): boolean {
    return this.simulation.steps >= this.totalSteps;
  }

  /** Shows the state as it is, and then plays if asked to. */
  start(play: boolean): void {
    this.playing = play && !this.finished;
    this.goal = this.playing ? this.totalSteps : 0;
    void this.move();
    this.audience.change();
  }

  /** At the end, the run is made longer by its planned length. */
  play(): void {
    this.playing = true;
    this.moveTo(this.finished ? this.simulation.steps + Math.max(this.plannedSteps, 1) : this.totalSteps);
  }

  pause(): void {
    this.playing = false;
    this.moveTo(0);
  }

  step(): void {
    const from = this.playing ? 0 : this.goal;
    this.playing = false;
    this.moveTo(Math.max(from, this.simulation.steps) + 1);
  }

  /** Runs a task between two batches, so that all it reads is of one step. */
  whileStill<Result>(task: (simulation: WorkerSimulation) => Promise<Result>): Promise<Result> {
    const result = this.queue.then(() => task(this.simulation));
    this.queue = result.catch(() => undefined);
    return result;
  }

  async look(): Promise<void> {
    await this.whileStill(async () => (this.cost.look = await timed(() => this.audience.look(this))));
  }

  async summarise(): Promise<void> {
    await this.whileStill(async (simulation) => {
      const cost = await timed(async () => this.audience.summarise(await simulation.summary()));
      this.summaryDue = performance.now() + Math.max(SUMMARY_MILLISECONDS, STEPPING_PER_LOOK * cost);
    });
  }

  dispose(): void {
    this.disposed = true;
    void this.simulation.dispose();
  }

  private moveTo(goal: number): void {
    this.goal = goal;
    if (!this.moving && this.isBehind()) void this.move();
    this.audience.change();
  }

  private isBehind(): boolean {
    return !this.disposed && this.simulation.steps < this.goal;
  }

  private async move(): Promise<void> {
    this.moving = true;
    try {
      await this.look();
      do {
        await this.runBatches();
        await this.summarise();
      } while (this.isBehind());
    } catch (error) {
      if (this.disposed) return;
      this.failed = true;
      this.audience.fail(error);
      // The fields of a failed run can still be read, and show where it went wrong.
      await this.look().catch(() => undefined);
    }
    this.moving = this.playing = false;
    if (!this.disposed) this.audience.change();
  }

  private async runBatches(): Promise<void> {
    const { simulation } = this;
    let mark = { steps: simulation.steps, at: performance.now() };
    while (this.isBehind()) {
      const start = performance.now();
      const least = await this.whileStill(() => this.takeBatch());
      await this.look();
      if (start > this.summaryDue) await this.summarise();
      const rest = start + least - performance.now();
      if (rest > 0 && this.isBehind()) await new Promise((resolve) => setTimeout(resolve, rest));
      const now = performance.now();
      if (now - mark.at < RATE_MILLISECONDS) continue;
      this.stepsPerSecond = (1000 * (simulation.steps - mark.steps)) / (now - mark.at);
      mark = { steps: simulation.steps, at: now };
    }
  }

  /** Gives the least time that the batch's frame should last. */
  private async takeBatch(): Promise<number> {
    const { simulation, cost, speedLimit, goal } = this;
    if (goal > this.totalSteps) await simulation.update({ time: { steps: (this.totalSteps = goal) } });
    const frame = Math.max(FRAME_MILLISECONDS, STEPPING_PER_LOOK * cost.look);
    const fitting = frame / cost.step;
    const wanted = Math.min(1 + GROWTH_PER_FRAME * simulation.steps, (speedLimit * frame) / 1000);
    const count = Math.min(Math.ceil(Math.min(fitting, wanted)) || 1, goal - simulation.steps);
    if (count <= 0) return 0;
    cost.step = (await timed(() => simulation.step(count))) / count;
    return Math.max(wanted < fitting ? FRAME_MILLISECONDS : 0, (1000 * count) / speedLimit);
  }
}

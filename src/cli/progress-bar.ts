import type { Progress } from "../simulation/interface.js";

const BAR_WIDTH = 24;
/** Where the line cannot be redrawn, a new one is written this seldom. */
const LOG_MILLISECONDS = 5000;

function duration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  return whole < 3600
    ? `${Math.floor(whole / 60)} min ${whole % 60} s`
    : `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`;
}

export class ProgressBar {
  private logged = performance.now();
  private open = false;

  show({ steps, totalSteps, stepsPerSecond, secondsLeft }: Progress): void {
    const { stderr } = process;
    if (!stderr.isTTY && steps < totalSteps && performance.now() - this.logged < LOG_MILLISECONDS) return;
    this.logged = performance.now();
    const share = steps / totalSteps;
    const bar = "#".repeat(Math.floor(BAR_WIDTH * share)).padEnd(BAR_WIDTH, "-");
    const rate = Number(stepsPerSecond.toPrecision(3));
    const line = `[${bar}] ${String(Math.floor(100 * share)).padStart(3)}%  ${steps}/${totalSteps}  ${rate} steps/s  ${duration(secondsLeft)} left`;
    this.open = stderr.isTTY;
    stderr.write(stderr.isTTY ? `\r${line.slice(0, (stderr.columns || 80) - 1)}\x1b[K` : `${line}\n`);
  }

  close(): void {
    if (this.open) process.stderr.write("\n");
    this.open = false;
  }
}

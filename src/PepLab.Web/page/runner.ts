import { byId } from "./dom.ts";
import { type Engine, Failure } from "./engine.ts";
import type { Results } from "./results.ts";

/** How long after the time limit the libraries may take to hand in their best so far. It is the console's. */
const graceSeconds = 1.5;

const maxSeconds = 86_400;

/** What a piece of work is given. */
export interface Run {
  signal: AbortSignal;
  seconds: number;
  /** Names the step that begins. */
  announce(stage: string): void;
  /** The command that does this work outside the browser, and what to add if the user must turn to it. */
  offer(command: string, prepare?: () => void): void;
}

class Stopped extends Error {}

/** Does one piece of work at a time, with progress, the Stop button and the time limit. */
export class Runner {
  private readonly stopButton = byId("stop", HTMLButtonElement);
  private readonly activity = byId("activity", HTMLElement);
  private readonly bar = byId("progress", HTMLProgressElement);
  private readonly stage = byId("stage", HTMLElement);
  private readonly clock = byId("clock", HTMLElement);
  private current: AbortController | undefined;
  private step = "";
  private fallback: { command: string; prepare: (() => void) | undefined } | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly results: Results,
  ) {
    this.stopButton.addEventListener("click", () => this.current?.abort(new Stopped()));
    engine.onProgress = (stage, fraction) => {
      this.stage.textContent = `${this.step}: ${stage}`;
      this.bar.value = fraction;
    };
  }

  /** Ends any work without a word, and clears its results. */
  reset(): void {
    this.current?.abort(new Stopped());
    this.current = undefined;
    this.fallback = undefined;
    this.showBusy(false);
    this.results.clear();
  }

  async start(limit: string, work: (run: Run) => Promise<void>): Promise<void> {
    this.reset();
    const controller = new AbortController();
    this.current = controller;
    const starter = document.activeElement;
    this.showBusy(true);
    this.activity.scrollIntoView({ block: "nearest" });
    try {
      await this.withinLimit(parseSeconds(limit), controller, work);
    } catch (error) {
      if (this.current === controller) {
        this.report(error);
      }
    }
    if (this.current === controller) {
      // A disabled button would drop the keyboard's place.
      if (document.activeElement === this.stopButton && starter instanceof HTMLElement) {
        starter.focus();
      }
      this.showBusy(false);
    }
  }

  /** No timer fires in the worker while it computes, so the limit is kept from here. */
  private async withinLimit(
    seconds: number,
    controller: AbortController,
    work: (run: Run) => Promise<void>,
  ): Promise<void> {
    // The download and the start of the worker are not counted.
    this.announce("Loading PepLab");
    await this.engine.call("ReadVersion", [], controller.signal);

    const start = performance.now();
    const ticker = setInterval(() => {
      this.clock.textContent = `${Math.round((performance.now() - start) / 1000)} s`;
    }, 1000);
    const timeout = new Failure(`The time limit of ${seconds} s was reached.`, true);
    const deadline = setTimeout(() => controller.abort(timeout), 1000 * (seconds + graceSeconds));
    try {
      await work({
        signal: controller.signal,
        seconds,
        announce: (stage) => this.announce(stage),
        offer: (command, prepare) => {
          this.fallback = { command, prepare };
          this.results.showCommand(command);
        },
      });
    } finally {
      clearInterval(ticker);
      clearTimeout(deadline);
    }
  }

  private announce(step: string): void {
    this.step = step;
    this.stage.textContent = step;
    this.bar.removeAttribute("value");
  }

  private showBusy(isBusy: boolean): void {
    this.stopButton.disabled = !isBusy;
    this.activity.hidden = !isBusy;
    this.clock.textContent = "";
  }

  /** A verdict that has been given stands, whatever becomes of its proofs and plots. */
  private report(error: unknown): void {
    const reason = error instanceof Error ? error.message : "Internal failure.";
    const lines = [error instanceof Stopped ? "stopped    before there was a verdict" : `error: ${reason}`];
    const fallback = error instanceof Failure && error.isTooLarge ? this.fallback : undefined;
    const advice = fallback ? ["With PepLab installed, run this instead:", fallback.command] : [];
    if (this.results.hasVerdict) {
      this.results.addNote(
        [error instanceof Stopped ? "Stopped before the rest was ready." : reason, ...advice].join(" "),
      );
    } else {
      this.results.showVerdict([...lines, ...advice]);
    }
    fallback?.prepare?.();
  }
}

function parseSeconds(limit: string): number {
  const seconds = Number(limit);
  if (!(seconds > 0 && seconds <= maxSeconds)) {
    throw new Failure(`The time limit must be a positive number of seconds, and at most ${maxSeconds}.`);
  }
  return seconds;
}

import type { Action } from "./command.ts";
import { Crash, type Engine, Failure } from "./engine.ts";
import type { Job, Outcome } from "./protocol.ts";
import type { Results } from "./results.ts";
import type { Run } from "./runner.ts";

/** One press of Prove or Certify: first the verdict, then the proof, its files and the plots, each as it is ready. */
export class Analysis {
  constructor(
    private readonly engine: Engine,
    private readonly results: Results,
    private readonly job: Job,
    private readonly run: Run,
  ) {}

  async decide(action: Action): Promise<Outcome> {
    this.run.announce(action === "Prove" ? "Looking for a proof for every N" : "Certifying");
    const outcome = await this.engine.call(action, [JSON.stringify(this.job)], this.run.signal);
    this.results.showVerdict(outcome.lines);
    for (const message of outcome.messages) {
      this.results.addNote(message);
    }
    if (outcome.certificate !== null) {
      this.results.addDownload("certificate", `${this.job.name}.cert.json`, outcome.certificate);
    }
    return outcome;
  }

  async writeProofs(): Promise<void> {
    this.run.announce("Writing the proof");
    await this.attempt("The proof was not written.", async () => {
      this.results.showProof(await this.engine.call("WriteProof", ["proof.md"], this.run.signal));
    });
    await this.offerProof("LaTeX", `${this.job.name}.tex`);
    // The name of a Coq file must be an identifier.
    await this.offerProof("Coq file", `${this.job.name.replaceAll("-", "_")}.v`);
  }

  async drawPlots(): Promise<void> {
    this.run.announce("Plotting the bound against N");
    await this.attempt("There is no plot against N.", () => this.drawRate());
    this.run.announce("Drawing a worst case");
    await this.attempt("There is no plot of a worst case.", async () => {
      this.results.showPlot("worst-case", await this.engine.call("DrawWorstCase", [], this.run.signal));
    });
  }

  private async offerProof(label: string, fileName: string): Promise<void> {
    await this.attempt(`There is no ${label}.`, async () => {
      this.results.addDownload(label, fileName, await this.engine.call("WriteProof", [fileName], this.run.signal));
    });
  }

  private async drawRate(): Promise<void> {
    let plot;
    do {
      plot = await this.engine.call("ExtendRatePlot", [], this.run.signal);
      if (plot.svg !== null) {
        this.results.showPlot("rate", plot.svg);
      }
    } while (!plot.isComplete);
  }

  /** A step that fails leaves a note, and the others go on. */
  private async attempt(loss: string, step: () => Promise<void>): Promise<void> {
    try {
      await step();
    } catch (error) {
      const endsTheRun = this.run.signal.aborted || error instanceof Crash;
      if (endsTheRun || !(error instanceof Failure)) {
        throw error;
      }
      this.results.addNote(`${loss} ${error.message}`);
    }
  }
}

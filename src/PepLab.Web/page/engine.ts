import type { Answer, Call, Methods, WorkerMessage } from "./protocol.ts";

/** An error whose message is fit to show. */
export class Failure extends Error {
  constructor(
    message: string,
    /** Whether the command line may succeed where the browser did not. */
    readonly isTooLarge = false,
  ) {
    super(message);
  }
}

/** The worker was lost, and with it all that it knew of the last run. */
export class Crash extends Failure {
  constructor(message: string) {
    super(message, true);
  }
}

interface Request {
  call: Call;
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

/** The libraries in a worker, which takes one call at a time. Ending the worker is the only way to stop a call. */
export class Engine {
  onProgress?: (stage: string, fraction: number) => void;

  private worker: Worker | undefined;
  private isReady = false;
  private running: Request | undefined;
  private waiting: Request[] = [];

  /** Rejects with a Failure, or at once with the signal's reason. */
  async call<Method extends keyof Methods>(
    method: Method,
    parameters: Parameters<Methods[Method]>,
    signal?: AbortSignal,
  ): Promise<ReturnType<Methods[Method]>> {
    signal?.throwIfAborted();
    const value = await new Promise((resolve, reject) => {
      const request = { call: { method, parameters }, resolve, reject };
      signal?.addEventListener("abort", () => {
        this.withdraw(request, signal.reason);
      });
      this.waiting.push(request);
      this.advance();
    });
    signal?.throwIfAborted();
    return value as ReturnType<Methods[Method]>;
  }

  private withdraw(request: Request, reason: unknown): void {
    request.reject(reason);
    this.waiting = this.waiting.filter((other) => other !== request);
    if (this.running === request) {
      this.endWorker();
      this.advance();
    }
  }

  /** Starts a worker if there is none, and gives an idle one the next call. */
  private advance(): void {
    this.worker ??= this.startWorker();
    if (this.isReady && !this.running) {
      this.running = this.waiting.shift();
      if (this.running) {
        this.worker.postMessage(this.running.call);
      }
    }
  }

  private startWorker(): Worker {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<WorkerMessage>) => {
      this.receive(data);
    };
    worker.onerror = (event) => {
      this.crash(event.message || "Its files did not load.");
    };
    return worker;
  }

  private endWorker(): void {
    if (this.worker) {
      this.worker.onmessage = null;
      this.worker.onerror = null;
      this.worker.terminate();
    }
    this.worker = undefined;
    this.running = undefined;
    this.isReady = false;
  }

  private receive(message: WorkerMessage): void {
    switch (message.kind) {
      case "ready":
        this.isReady = true;
        this.advance();
        break;
      case "progress":
        this.onProgress?.(message.stage, message.fraction);
        break;
      case "answer":
        this.settle(message.answer);
        this.advance();
        break;
      case "crash":
        this.crash(message.message);
        break;
    }
  }

  private settle({ value, failure }: Answer): void {
    if (failure) {
      this.running?.reject(new Failure(failure.message, failure.isTooLarge));
    } else {
      this.running?.resolve(value);
    }
    this.running = undefined;
  }

  private crash(cause: string): void {
    const hadStarted = this.isReady;
    this.running?.reject(new Crash(`The browser ended the work, as it does when memory runs out. ${cause}`));
    this.endWorker();
    if (hadStarted) {
      this.advance();
      return;
    }
    // Another start would most likely fail too, so it is left to the next call.
    for (const request of this.waiting.splice(0)) {
      request.reject(new Crash(`PepLab could not be started in this browser. ${cause}`));
    }
  }
}

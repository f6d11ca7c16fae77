// Runs the .NET libraries, off the page's thread.
import type { Answer, Call, Methods, WorkerMessage } from "./protocol.ts";

type Exports = Record<keyof Methods, (...parameters: unknown[]) => string>;

/** The part of _framework/dotnet.js that is used here. */
interface Loader {
  dotnet: {
    create(): Promise<{
      setModuleImports(name: string, imports: object): void;
      getAssemblyExports(assembly: string): Promise<{ PepLab: { Web: { Exports: Exports } } }>;
    }>;
  };
}

function send(message: WorkerMessage): void {
  postMessage(message);
}

function reportCrash(error: unknown): void {
  send({ kind: "crash", message: error instanceof Error ? error.message : "No reason was given." });
}

function showProgress(stage: string, fraction: number): void {
  send({ kind: "progress", stage, fraction });
}

async function start(): Promise<void> {
  const { dotnet } = (await import(new URL("_framework/dotnet.js", import.meta.url).href)) as Loader;
  const runtime = await dotnet.create();
  runtime.setModuleImports("page", { showProgress });
  const exported = (await runtime.getAssemblyExports("PepLab.Web")).PepLab.Web.Exports;
  addEventListener("message", ({ data }: MessageEvent<Call>) => {
    try {
      send({ kind: "answer", answer: JSON.parse(exported[data.method](...data.parameters)) as Answer });
    } catch (error) {
      // The libraries answer every exception of their own, so this is the end of the runtime itself.
      reportCrash(error);
    }
  });
  send({ kind: "ready" });
}

start().catch(reportCrash);

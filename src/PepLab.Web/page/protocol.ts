// What passes between the page and its worker. Engine/Exports.cs has the other side.

export interface GalleryModel {
  name: string;
  topic: string;
  text: string;
}

export interface Word {
  /** "function" and "operator" are the two kinds of class. */
  kind: "keyword" | "function" | "operator" | "builtIn";
  name: string;
  signature?: string;
  summary?: string | null;
}

export interface Parameter {
  name: string;
  /** The default, as the model writes it. */
  fallback: string;
}

export interface Job {
  /** The model's file name, without ".pep". */
  name: string;
  text: string;
  /** Each as --set takes it. */
  settings: string[];
  /** As --for takes it, or empty. */
  free: string;
  seconds: number;
}

export interface Outcome {
  lines: string[];
  messages: string[];
  certificate: string | null;
  hasProof: boolean;
  timedOut: boolean;
}

export interface Methods {
  ReadVersion(): string;
  ReadCatalog(): { models: GalleryModel[]; words: Word[] };
  ReadParameters(fileName: string, text: string): Parameter[];
  Prove(jobJson: string): Outcome;
  Certify(jobJson: string): Outcome;
  WriteProof(fileName: string): string;
  DrawWorstCase(): string;
  ExtendRatePlot(): { svg: string | null; isComplete: boolean };
  Verify(fileName: string, content: Uint8Array): Outcome;
}

export interface Call {
  method: keyof Methods;
  parameters: unknown[];
}

export interface Answer {
  value?: unknown;
  failure?: { message: string; isTooLarge: boolean };
}

export type WorkerMessage =
  | { kind: "ready" }
  | { kind: "progress"; stage: string; fraction: number }
  | { kind: "answer"; answer: Answer }
  | { kind: "crash"; message: string };

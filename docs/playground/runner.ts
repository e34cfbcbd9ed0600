import type { Answer } from "./run.js";
import { type Settings, TIME_LIMIT } from "./settings.js";

/** Reading and drawing are outside the solver's own limit, so the worker has one too. */
const PATIENCE = 4 * TIME_LIMIT;

/** Solves in a worker, one run at a time. A new run cancels the one before. */
export class Runner {
  private readonly onAnswer: (answer: Answer) => void;
  private worker: Worker | undefined;
  /** Set while a run is under way. */
  private watchdog: ReturnType<typeof setTimeout> | undefined;

  constructor(onAnswer: (answer: Answer) => void) {
    this.onAnswer = onAnswer;
  }

  start(settings: Settings): void {
    this.cancel();
    this.worker ??= this.spawn();
    this.worker.postMessage(settings);
    const message = `No answer came in ${PATIENCE} seconds. Try a smaller model.`;
    this.watchdog = setTimeout(() => this.fail(message), 1000 * PATIENCE);
  }

  /** Ends the run under way, if any. An idle worker is kept, as it is warm. */
  cancel(): void {
    if (this.watchdog !== undefined) this.close();
  }

  close(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.disarm();
  }

  private spawn(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Answer>) => {
      this.disarm();
      this.onAnswer(data);
    };
    worker.onerror = ({ message }) => this.fail(`The solver could not run. ${message ?? ""}`);
    return worker;
  }

  private fail(message: string): void {
    this.close();
    this.onAnswer({ fault: { source: "model", message } });
  }

  private disarm(): void {
    clearTimeout(this.watchdog);
    this.watchdog = undefined;
  }
}

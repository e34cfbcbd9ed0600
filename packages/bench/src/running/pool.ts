import { type ChildProcess, fork } from "node:child_process";
import { InputError } from "@inset/solver";
import type { RunKey, RunRecord } from "../records/format.js";
import { type HostMessage, outOfMemory, type PoolSettings, type Reply } from "./messages.js";

/** How much of the process's error output is kept, to tell why it died. */
const KEPT_CHARACTERS = 8000;

/** The parent's side of the process that holds the threads. */
class Host {
  alive = true;
  readonly #child: ChildProcess;
  readonly #waiting = new Map<number, (reply: Reply) => void>();
  #jobs = 0;

  constructor(settings: PoolSettings) {
    this.#child = fork(new URL("./host.js", import.meta.url), [JSON.stringify(settings)], {
      execArgv: [],
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    let errors = "";
    this.#child.stderr?.on("data", (chunk) => {
      errors = (errors + chunk).slice(-KEPT_CHARACTERS);
    });
    this.#child.on("message", (message: HostMessage) => {
      if (message === "out-of-memory") return this.#lose(outOfMemory(settings));
      this.#waiting.get(message.id)?.(message.reply);
      this.#waiting.delete(message.id);
    });
    this.#child.on("error", ({ message }) => this.#lose({ kind: "unusable", reason: message }));
    this.#child.on("close", (code, signal) => {
      if (errors.includes("out of memory")) return this.#lose(outOfMemory(settings));
      const message = `its process ended with ${signal ?? `code ${code}`}`;
      this.#lose({ kind: "lost", findings: { status: "crashed", message } });
    });
  }

  run(key: RunKey): Promise<Reply> {
    return new Promise((resolve) => {
      const id = this.#jobs++;
      this.#waiting.set(id, resolve);
      // A failure to send means that the process is dying, which "close" reports.
      this.#child.send({ id, key }, () => {});
    });
  }

  close(): void {
    this.alive = false;
    this.#child.kill("SIGKILL");
  }

  #lose(reply: Reply): void {
    this.close();
    for (const resolve of this.#waiting.values()) resolve(reply);
    this.#waiting.clear();
  }
}

/** Makes the runs. One that is lost is made again by itself, and only then takes the blame. */
export async function runInPool(
  keys: readonly RunKey[],
  settings: PoolSettings,
  record: (run: RunRecord) => void,
): Promise<void> {
  const suspects: RunKey[] = [];
  await drain(keys, settings, (run, lost) => (lost ? suspects.push(keyOnly(run)) : record(run)));
  for (const key of suspects) await drain([key], { ...settings, threads: 1 }, record);
}

function keyOnly({ problem, solver, epsilon }: RunKey): RunKey {
  return { problem, solver, epsilon };
}

async function drain(
  keys: readonly RunKey[],
  settings: PoolSettings,
  settle: (run: RunRecord, lost: boolean) => void,
): Promise<void> {
  const threads = Math.min(settings.threads, keys.length);
  const queue = keys.toReversed();
  let host: Host | undefined;
  const lane = async () => {
    for (let key = queue.pop(); key; key = queue.pop()) {
      if (!host?.alive) host = new Host({ ...settings, threads });
      const reply = await host.run(key);
      if (reply.kind === "unusable") throw new InputError(reply.reason, { file: settings.study });
      settle({ ...key, ...reply.findings }, reply.kind === "lost");
    }
  };
  try {
    await Promise.all(Array.from({ length: threads }, lane));
  } finally {
    queue.length = 0;
    host?.close();
  }
}

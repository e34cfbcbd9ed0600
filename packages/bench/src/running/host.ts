// The process that holds the threads. Heap limits miss typed arrays, and a thread that overflows
// its heap can abort its whole process, so the threads must not share one with the records.
import { Piscina } from "piscina";
import {
  type HostMessage,
  type Job,
  outOfMemory,
  type PoolSettings,
  type Reply,
} from "./messages.js";

const MEMORY_CHECK_MILLISECONDS = 20;

const settings: PoolSettings = JSON.parse(process.argv[2]);
const { threads, timeLimit, memoryLimit } = settings;
const patience = 2 * timeLimit + 1;
const idleMemory = process.memoryUsage.rss();
const heartbeats = new Map<number, () => void>();

const pool = new Piscina<Job, Reply>({
  filename: new URL("./worker.js", import.meta.url).href,
  workerData: settings,
  minThreads: threads,
  maxThreads: threads,
  resourceLimits: { maxOldGenerationSizeMb: memoryLimit },
  atomics: "disabled",
});

async function run(job: Job): Promise<Reply> {
  const controller = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  heartbeats.set(job.id, () => {
    clearTimeout(timer);
    timer = setTimeout(() => controller.abort(), 1000 * patience);
  });
  try {
    return await pool.run(job, { signal: controller.signal });
  } catch (error) {
    if (controller.signal.aborted) {
      const message = `it gave no answer in ${patience} s`;
      return { kind: "finished", findings: { status: "hung", message } };
    }
    if (Object(error).code === "ERR_WORKER_OUT_OF_MEMORY") return outOfMemory(settings);
    return { kind: "lost", findings: { status: "crashed", message: String(error) } };
  } finally {
    clearTimeout(timer);
    heartbeats.delete(job.id);
  }
}

function tell(message: HostMessage): void {
  process.send?.(message);
}

pool.on("message", (id: number) => heartbeats.get(id)?.());
process.on("message", async (job: Job) => tell({ id: job.id, reply: await run(job) }));
// An ordinary exit would wait for threads that may be stuck.
process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
setInterval(() => {
  const megabytes = (process.memoryUsage.rss() - idleMemory) / 2 ** 20;
  if (megabytes > threads * memoryLimit) tell("out-of-memory");
}, MEMORY_CHECK_MILLISECONDS);

import type { Progress } from "querent";
import { type Outcome, problemOf } from "../problem.js";
import type { Order, Product, Reply, Verb } from "./protocol.js";
import type { Job } from "./tasks.js";

interface Asker {
  settle(outcome: Outcome<unknown> | undefined): void;
  onProgress: ((progress: Progress) => void) | undefined;
}

/** The page's handle on its worker, which is started when there is work. */
export class Engine {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, Asker>();
  private lastId = 0;

  /** Gives nothing if the worker is stopped first. */
  ask<Asked extends Verb>(
    verb: Asked,
    job: Job,
    onProgress?: Asker["onProgress"],
  ): Promise<Outcome<Product<Asked>> | undefined> {
    this.worker ??= this.start();
    this.worker.postMessage({ id: ++this.lastId, verb, job } satisfies Order);
    return new Promise((settle) => this.waiting.set(this.lastId, { settle: settle as Asker["settle"], onProgress }));
  }

  /** Ends the worker, which is the only way to interrupt a loop in it. */
  stop(outcome?: Outcome<unknown>): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const { settle } of this.waiting.values()) settle(outcome);
    this.waiting.clear();
  }

  private start(): Worker {
    const worker = new Worker("worker.js", { type: "module" });
    worker.addEventListener("error", ({ message = "it could not be loaded" }) => {
      this.stop({ problem: problemOf(`the worker failed: ${message}`) });
    });
    worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
      const asker = this.waiting.get(data.id);
      if ("progress" in data) return asker?.onProgress?.(data.progress);
      this.waiting.delete(data.id);
      asker?.settle(data.outcome);
    });
    return worker;
  }
}

import { type ChildProcess, fork } from "node:child_process";
import { STATUS } from "../failure.js";
import { REPL_ENGINE } from "../locations.js";
import { tell } from "../output/screen.js";
import type { Order, Reply } from "./protocol.js";

/** How long a cancelled query has to stop by itself. */
const GRACE_MS = 500;

/** The prompt's handle on the engine, which it starts again after it has had to end it. */
export class Runner {
  private readonly opening: Order;
  private engine: ChildProcess | undefined;
  private readonly waiting: ((reply: Reply) => void)[] = [];
  private ending: NodeJS.Timeout | undefined;

  constructor(opening: Order) {
    this.opening = opening;
  }

  get isBusy(): boolean {
    return this.waiting.length > 0;
  }

  /** Starts the engine and opens the data. */
  async open(): Promise<Reply> {
    const engine = fork(REPL_ENGINE, { stdio: ["ignore", "inherit", "inherit", "ipc"], serialization: "advanced" });
    this.engine = engine;
    engine.on("message", (reply: Reply) => {
      clearTimeout(this.ending);
      this.waiting.shift()?.(reply);
    });
    engine.on("error", () => this.lose(engine)).on("exit", () => this.lose(engine));
    const reply = await this.send(this.opening);
    if (reply.status !== 0) this.close();
    return reply;
  }

  async ask(order: Order): Promise<Reply> {
    const opened = this.engine ? undefined : await this.open();
    return opened?.status ? opened : this.send(order);
  }

  /** Cancels what is running. */
  stop(): void {
    const { engine } = this;
    engine?.send({ verb: "stop" } satisfies Order);
    clearTimeout(this.ending);
    this.ending = setTimeout(() => engine?.kill("SIGKILL"), GRACE_MS).unref();
  }

  close(): void {
    this.engine?.kill();
    this.engine = undefined;
  }

  private send(order: Order): Promise<Reply> {
    return new Promise((resolve) => {
      this.waiting.push(resolve);
      this.engine?.send(order);
    });
  }

  private lose(engine: ChildProcess): void {
    if (engine !== this.engine) return;
    this.engine = undefined;
    const clearLine = process.stderr.isTTY ? "\r\x1b[K" : "";
    if (this.isBusy) tell(`${clearLine}error: the query ${engine.killed ? "was cancelled" : "ended its process"}`);
    for (const resolve of this.waiting.splice(0)) resolve({ status: STATUS.failed });
  }
}

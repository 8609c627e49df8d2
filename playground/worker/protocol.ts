import type { Progress } from "querent";
import type { Outcome } from "../problem.js";
import type { Job, TASKS } from "./tasks.js";

export type Verb = keyof typeof TASKS;
export type Product<Asked extends Verb> = Awaited<ReturnType<(typeof TASKS)[Asked]>>;

export interface Order {
  readonly id: number;
  readonly verb: Verb;
  readonly job: Job;
}

export type Reply = { readonly id: number } & (
  | { readonly progress: Progress }
  | { readonly outcome: Outcome<unknown> }
);

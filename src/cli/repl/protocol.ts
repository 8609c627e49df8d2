import type { Completions } from "../../shared.js";
import type { Settings } from "../settings.js";

/** What the prompt asks of the engine. Results and errors are written by the engine itself. */
export type Order =
  | { readonly verb: "open"; readonly name: string; readonly settings: Settings }
  | { readonly verb: "run" | "explain" | "describe"; readonly text: string; readonly settings: Settings }
  | { readonly verb: "complete"; readonly text: string }
  | { readonly verb: "stop" };

/** The reply to each order but `stop`, in turn. */
export interface Reply {
  /** 0, or the exit status of the failure. */
  readonly status: number;
  readonly completions?: Completions | undefined;
}

import { printSink, printStage } from "../../canonical/d2ql/print.js";
import { type Plan, type PlanStep, plan } from "../plan.js";
import { wantedAfter } from "./flow.js";
import type { Prepared } from "./prepare.js";

export function explainProgram({ steps, stages, sink, reasons }: Prepared): Plan {
  const local = stages.map((stage, i): PlanStep => {
    const wanted = stage.type === "order" ? wantedAfter(stages, i) : Number.POSITIVE_INFINITY;
    const notes = [reasons?.get(stage), Number.isFinite(wanted) ? `keeps only the first ${wanted}` : undefined];
    const reason = notes.filter((note) => note !== undefined).join("; ");
    return { kind: "local", text: printStage(stage), ...(reason && { reason }) };
  });
  return plan(steps.concat(local, sink ? { kind: "local", text: printSink(sink) } : []));
}

import { problemOf } from "../problem.js";
import type { Order, Reply } from "./protocol.js";
import { TASKS } from "./tasks.js";

const reply = (message: Reply): void => postMessage(message);

addEventListener("message", async ({ data: { id, verb, job } }: MessageEvent<Order>) => {
  try {
    reply({ id, outcome: { value: await TASKS[verb](job, (progress) => reply({ id, progress })) } });
  } catch (thrown) {
    reply({ id, outcome: { problem: problemOf(thrown) } });
  }
});

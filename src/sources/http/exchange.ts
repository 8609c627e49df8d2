import type { Budget } from "../../core/budget.js";
import type { HttpOptions } from "./endpoint.js";
import type { Reply } from "./replies.js";

/** Thrown when the server stays silent for too long. */
export class Silence extends Error {}

const LONGEST_TIMER = 2_147_483_647;

/** One request and its whole reply. It ends with the run, and also when the server falls silent. */
export async function exchange(
  send: NonNullable<HttpOptions["fetch"]>,
  url: URL,
  init: RequestInit,
  silenceMs: number,
  budget: Budget,
): Promise<Reply> {
  const controller = new AbortController();
  const listen = async <Value>(pending: Promise<Value>): Promise<Value> => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const silence = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Silence()), Math.min(silenceMs, LONGEST_TIMER));
    });
    try {
      return await budget.wait(Promise.race([pending, silence]));
    } finally {
      clearTimeout(timer);
    }
  };
  try {
    const response = await listen(send(url.href, { ...init, signal: controller.signal }));
    const chunks: Uint8Array[] = [];
    let size = 0;
    const reader = response.body?.getReader();
    for (
      let part = reader && (await listen(reader.read()));
      reader && part?.value;
      part = await listen(reader.read())
    ) {
      size += part.value.length;
      budget.fitBytes(size, "the reply");
      chunks.push(part.value);
    }
    return { status: response.status, headers: response.headers, bytes: joined(chunks, size) };
  } catch (thrown) {
    controller.abort();
    throw thrown;
  }
}

function joined(chunks: readonly Uint8Array[], size: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

/** Waits, but not past the end of the run. */
export async function pause(milliseconds: number, budget: Budget): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const elapsed = new Promise((resolve) => {
    timer = setTimeout(resolve, milliseconds);
  });
  await budget.wait(elapsed).finally(() => clearTimeout(timer));
}

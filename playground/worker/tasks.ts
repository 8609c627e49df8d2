/** What the worker can be asked. It keeps the latest source open, and the latest result for a download. */
import type { Completions, Json, PlanStep, Progress, QueryError, Result } from "querent";
import type { DataFile, FileOptions } from "querent/files";
import type { Dataset, FileEntry } from "../datasets.js";
import type { Api } from "../language.js";
import { languageNamed } from "../languages.js";
import type { Answer } from "../result/answer.js";

export interface Job {
  readonly language: string;
  readonly data: Dataset;
  readonly options: FileOptions;
  readonly query: string;
  readonly params?: Readonly<Record<string, Json>>;
  readonly offset?: number;
}

export const TASKS = {
  async open(job: Job): Promise<void> {
    await open(job);
  },

  async complete(job: Job): Promise<Completions> {
    const api = await apiOf(job);
    return must(await api.complete(job.query, job.offset ?? 0, await open(job).catch(() => undefined)));
  },

  async explain(job: Job): Promise<{ readonly steps: readonly PlanStep[]; readonly text: string }> {
    const options = { params: job.params, limits: job.options.limits };
    const plan = must(await (await apiOf(job)).explain(job.query, await open(job), options));
    return { steps: plan.steps, text: String(plan) };
  },

  async run(
    job: Job,
    onProgress: (progress: Progress) => void,
  ): Promise<{ readonly answer: Answer; readonly ms: number }> {
    const [api, source] = [await apiOf(job), await open(job)];
    const start = performance.now();
    const value = must(
      await api.evaluate(job.query, source, { params: job.params, limits: job.options.limits, onProgress }),
    );
    const ms = performance.now() - start;
    latestJson = () => api.toJson(value);
    return { answer: api.present?.(value) ?? { shape: "json", value: api.toJson(value) as Json }, ms };
  },

  async download(): Promise<Blob> {
    return new Blob([JSON.stringify(latestJson(), null, 2), "\n"], { type: "application/json" });
  },
};

let latestJson = (): unknown => null;
let opened: { readonly key: string; readonly source: Promise<unknown> } | undefined;

function must<Value>(result: Result<Value, QueryError>): Value {
  if (result.isErr()) throw result.error;
  return result.value;
}

const apiOf = (job: Job): Promise<Api> => languageNamed(job.language)!.load();

function open(job: Job): Promise<unknown> {
  const key = `${job.language} ${job.data.id}`;
  if (opened?.key !== key) opened = { key, source: sourceOf(job) };
  return opened.source;
}

async function sourceOf(job: Job): Promise<unknown> {
  const api = await apiOf(job);
  if (job.data.files.length > 0) return must(await api.filesSource(job.data.files.map(dataFile), job.options));
  const name = `${job.language}.json`;
  return must(await api.filesSource([new File([await (await fetched(`examples/data/${name}`)).blob()], name)]));
}

function dataFile({ name, size, blob }: FileEntry): DataFile {
  const path = `data/${name.split("/").map(encodeURIComponent).join("/")}`;
  const part = async (start: number, end: number): Promise<ArrayBuffer> =>
    start < Math.min(end, size)
      ? (await fetched(path, { range: `bytes=${start}-${end - 1}` })).arrayBuffer()
      : new ArrayBuffer(0);
  return { name, size, slice: (start, end) => blob?.slice(start, end) ?? { arrayBuffer: () => part(start, end) } };
}

async function fetched(path: string, headers: HeadersInit = {}): Promise<Response> {
  const response = await fetch(path, { headers });
  if (!response.ok) throw new Error(`the server answers ${response.status} for ${path}`);
  return response;
}

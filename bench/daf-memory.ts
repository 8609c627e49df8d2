/** The peak memory of the command line on a 4 GB Daf store. */
import { writeStore } from "./support/daf-data.js";
import { printTable } from "./support/measure.js";
import { measureCli, scratchFolder } from "./support/process.js";

const MOST_MEGABYTES = 600;

const store = scratchFolder();
writeStore(store, 500_000, 670_000);

const rows = [
  "@ gene @ spot :: level >| Sum",
  "@ gene @ spot :: level |/ group >| Sum",
  "@ gene @ spot :: level % Fraction % Log eps 1e-5 >| Mean",
  "@ gene @ cell :: UMIs |/ group >| Sum",
].map((query) => {
  const { seconds, megabytes } = measureCli("run", "daf", query, "--data", store, "--format", "json");
  if (megabytes > MOST_MEGABYTES) process.exitCode = 1;
  return { query: query.replaceAll("|", "\\|"), seconds, "peak (MB)": megabytes };
});
printTable("A dense matrix of 4 GB, and a sparse one of 375 MB", rows);

/** Population queries on generated compositions, beside hand-written JavaScript and JSONata. */
import jsonata from "jsonata";
import { evaluateSync, memorySource } from "querent/aql";
import { orThrow as must } from "../src/core/attempt.js";
import { encounter, PRESSURE, pressure, problem } from "../tests/aql/records.js";
import { printTable, race, timeOnce } from "./support/measure.js";
import { randomBelow } from "./support/random.js";
import { type Answer, checkAgreement } from "./support/rows.js";

type Pressure = ReturnType<typeof pressure>;
type Ehr = { readonly ehr_id: { value: string }; readonly compositions: ReturnType<typeof encounter>[] };

function generate(compositions: number): Ehr[] {
  const below = randomBelow(1);
  const visit = (i: number) =>
    encounter(
      `c${i}::s::1`,
      `Visit ${below(20)}`,
      "2024-01-01T00:00:00Z",
      pressure([90 + below(90), 50 + below(60)], [90 + below(90), 50 + below(60)]),
      problem("Problem", `C${below(50)}`),
    );
  const ehr = (i: number): Ehr => ({
    ehr_id: { value: `e${i}` },
    compositions: Array.from({ length: 10 }, (_, j) => visit(i * 10 + j)),
  });
  return Array.from({ length: compositions / 10 }, (_, i) => JSON.parse(JSON.stringify(ehr(i))));
}

/** Calls back with each systolic pressure. It knows where observations lie, and checks the ids that the query checks. */
function eachSystolic(ehrs: readonly Ehr[], visit: (ehr: string, name: string, systolic: number) => void): void {
  for (const { ehr_id, compositions } of ehrs) {
    for (const { name, content } of compositions) {
      for (const entry of content as Pressure[]) {
        if (entry.archetype_node_id !== PRESSURE || entry.data.archetype_node_id !== "at0001") continue;
        for (const { archetype_node_id, data } of entry.data.events) {
          if (archetype_node_id !== "at0006" || data.archetype_node_id !== "at0003") continue;
          for (const item of data.items)
            if (item.archetype_node_id === "at0004")
              visit(ehr_id.value, name.value, (item.value as { magnitude: number }).magnitude);
        }
      }
    }
  }
}

const SYSTOLIC = "o/data[at0001]/events[at0006]/data[at0003]/items[at0004]/value/magnitude";
const FROM = `FROM EHR e CONTAINS COMPOSITION c CONTAINS OBSERVATION o[${PRESSURE}]`;
const VALUES = `content[archetype_node_id = "${PRESSURE}"].data.events.data.items[archetype_node_id = "at0004"].value.magnitude`;

const TASKS: Record<string, { aql: string; jsonata: string; hand(ehrs: readonly Ehr[]): Answer }> = {
  filter: {
    aql: `SELECT e/ehr_id/value, ${SYSTOLIC} ${FROM} WHERE ${SYSTOLIC} >= 160`,
    jsonata: `$.($id := ehr_id.value; compositions.${VALUES}[$ >= 160].{"0": $id, "1": $})`,
    hand(ehrs) {
      const rows: unknown[] = [];
      eachSystolic(ehrs, (ehr, _, systolic) => systolic >= 160 && rows.push([ehr, systolic]));
      return rows;
    },
  },
  grouping: {
    aql: `SELECT c/name/value, COUNT(*), AVG(${SYSTOLIC}) ${FROM}`,
    jsonata: `$.compositions{name.value: {"0": (name.value)[0], "1": $count(${VALUES}), "2": $average(${VALUES})}}.*`,
    hand(ehrs) {
      const groups = new Map<string, { count: number; sum: number }>();
      eachSystolic(ehrs, (_, name, systolic) => {
        const group = groups.get(name) ?? groups.set(name, { count: 0, sum: 0 }).get(name)!;
        group.count++;
        group.sum += systolic;
      });
      return Array.from(groups, ([name, { count, sum }]) => [name, count, sum / count]);
    },
  },
  "top-k": {
    aql: `SELECT ${SYSTOLIC} ${FROM} ORDER BY ${SYSTOLIC} DESC LIMIT 10`,
    jsonata: `$.compositions.${VALUES}^(>$)[[0..9]].{"0": $}`,
    hand(ehrs) {
      let best: number[] = [];
      eachSystolic(ehrs, (_, __, systolic) => {
        if (best.length < 10 || systolic > best[9]!) best = [...best, systolic].sort((a, b) => b - a).slice(0, 10);
      });
      return best.map((systolic) => [systolic]);
    },
  },
};

for (const size of process.env.QUICK ? [20_000] : [20_000, 200_000]) {
  const ehrs = generate(size);
  let source = must(memorySource([]));
  const making = await timeOnce(() => {
    source = must(memorySource({ ehrs }));
  });
  const rows = [];
  for (const [task, { aql, hand, jsonata: text }] of Object.entries(TASKS)) {
    const ours = (): Answer => must(evaluateSync(aql, source)).rows;
    const peer = size > 20_000 || process.env.QUICK ? undefined : (): Promise<Answer> => jsonata(text).evaluate(ehrs);
    for (const work of peer ? [ours, peer] : [ours]) checkAgreement(task, await work(), hand(ehrs), false);
    const times = await race({ hand: () => hand(ehrs), ours }, { runs: 15 });
    rows.push({
      task,
      "hand-written (ms)": times.hand,
      aql: times.ours / times.hand,
      ...(peer && { JSONata: (await race({ peer })).peer / times.hand }),
    });
  }
  printTable(
    `AQL on ${size} compositions, as a multiple of hand-written JavaScript; making the source took ${making.toFixed(0)} ms`,
    rows,
  );
}

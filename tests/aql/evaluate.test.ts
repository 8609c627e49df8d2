import { expect, test } from "vitest";
import { evaluateSync, memorySource } from "../../src/aql.js";
import { must } from "../support/results.js";
import { DIASTOLIC, fault, run, SYSTOLIC, source } from "./data.js";
import { encounter } from "./records.js";

const NAMES = "SELECT c/name/value FROM";

test.each<[string, string, unknown[]]>([
  ["only the latest version that is not deleted is seen", `${NAMES} COMPOSITION c`, ["Visit", "call*", "New"]],
  [
    "ALL_VERSIONS shows the others",
    `${NAMES} VERSION[ALL_VERSIONS] CONTAINS COMPOSITION c WHERE c/uid/value = 'c'`,
    ["New", "Old"],
  ],
  ["a class matches its descendants", "SELECT COUNT(*) FROM ENTRY", [3]],
  ["CONTAINS gives a row for each pair", `${NAMES} COMPOSITION c CONTAINS EVENT`, ["Visit", "Visit", "New"]],
  ["AND needs both", `${NAMES} COMPOSITION c CONTAINS (OBSERVATION AND EVALUATION)`, ["Visit"]],
  [
    "OR leaves the missing side null",
    "SELECT p/name/value FROM COMPOSITION CONTAINS (OBSERVATION OR EVALUATION p)",
    ["Problem", null],
  ],
  ["NOT CONTAINS keeps a node once", `${NAMES} COMPOSITION c NOT CONTAINS ELEMENT`, ["call*"]],
  ["a folder contains what it lists", `${NAMES} FOLDER CONTAINS COMPOSITION c`, ["Visit"]],
  [
    "a code is sought in its parent's archetype only",
    "SELECT COUNT(*) FROM COMPOSITION[openEHR-EHR-COMPOSITION.encounter.v1] CONTAINS ELEMENT[at0004]",
    [0],
  ],
  [
    "paths through one list stay on one item",
    `SELECT ${SYSTOLIC}/magnitude FROM OBSERVATION o WHERE ${DIASTOLIC} > 90`,
    [120],
  ],
  [
    "so two tests must hold of one event",
    `SELECT COUNT(*) FROM OBSERVATION o WHERE ${SYSTOLIC} > 140 AND ${DIASTOLIC} > 90`,
    [0],
  ],
  [
    "a predicate on the variable removes no row",
    "SELECT c[name/value = 'New']/name/value FROM COMPOSITION c",
    [null, null, "New"],
  ],
  ["EXISTS adds no rows", `${NAMES} COMPOSITION c WHERE EXISTS c/content`, ["Visit", "New"]],
  ["NOT keeps unknown", `${NAMES} COMPOSITION c WHERE NOT c/nothing = 1`, []],
  ["nothing is coerced", `SELECT COUNT(*) FROM OBSERVATION o WHERE ${SYSTOLIC}/magnitude = '150'`, [0]],
  [
    "instants are ordered with their offsets",
    `${NAMES} COMPOSITION c WHERE c/context/start_time < '2025' ORDER BY c/context/start_time/value DESC`,
    ["call*", "Visit"],
  ],
  ["LIKE has * and ?, and an escape", `${NAMES} COMPOSITION c WHERE c/name/value LIKE '?*\\\\*'`, ["call*"]],
  ["a pattern in a predicate matches the whole", `${NAMES} COMPOSITION c[name/value matches {/[A-Z]../}]`, ["New"]],
  [
    "nulls come first when descending",
    "SELECT p/name/value FROM COMPOSITION CONTAINS (OBSERVATION OR EVALUATION p) ORDER BY p/name/value DESC",
    [null, "Problem"],
  ],
  [
    "DISTINCT comes before LIMIT",
    "SELECT DISTINCT x/name/value FROM ELEMENT x LIMIT 2 OFFSET 1",
    ["Diastolic", "Problem/Diagnosis name"],
  ],
  [
    "TOP BACKWARD keeps the order",
    "SELECT TOP 2 BACKWARD c/name/value FROM COMPOSITION c ORDER BY c/name/value",
    ["Visit", "call*"],
  ],
  [
    "the other columns are the groups",
    `SELECT e/ehr_id/value, AVG(${SYSTOLIC}), MIN(${DIASTOLIC}/magnitude) FROM EHR e CONTAINS OBSERVATION o`,
    ["e1", 135, 70, "e2", 110, 60],
  ],
  ["aggregates of nothing are one row", "SELECT COUNT(a), SUM(a/x), MAX(a/x) FROM ACTION a", [0, null, null]],
  [
    "string functions count from 1",
    "SELECT TOP 1 LENGTH('😀'), POSITION('b', 'ab'), SUBSTRING('abc', 0, 2), CONCAT('a', NULL), CONCAT_WS('-', 'a', NULL, 'b'), CONTAINS('ab', 'b') FROM EHR",
    [1, 2, "a", null, "a-b", true],
  ],
  [
    "numeric functions",
    "SELECT TOP 1 ABS(-1), MOD(-7, 2), MOD(1, 0), CEIL(1.1), FLOOR(-1.1), ROUND(1.005, 2), ROUND(-2.5) FROM EHR",
    [1, -1, null, 2, -2, 1.01, -3],
  ],
  [
    "the clock is written in UTC",
    "SELECT TOP 1 CURRENT_DATE(), CURRENT_TIME(), NOW(), CURRENT_TIMEZONE() FROM EHR",
    ["2024-03-01", "08:45:07", "2024-03-01T08:45:07.000+00:00", "+00:00"],
  ],
  [
    "in a predicate on a time without _type, value is an instant",
    `${NAMES} COMPOSITION c WHERE EXISTS c/context/start_time[value < '2024-01-01T08:30Z']`,
    ["Visit"],
  ],
  [
    "in a predicate on a uid, value equals its object id",
    "SELECT c/uid[value = 'b']/value FROM COMPOSITION c",
    [null, "b::s::1", null],
  ],
  ["nothing is inherited", "SELECT TOP 1 e/constructor FROM EHR e", [null]],
])("%s", (_, query, expected) => expect(run(query, { now: "2024-03-01T09:45:07+01:00" }).flat()).toEqual(expected));

test("columns are named by alias or position", () => {
  const { columns } = must(evaluateSync("SELECT 1 AS one, e/ehr_id FROM EHR e", source));
  expect(columns).toEqual([{ name: "one" }, { name: "#1", path: "e/ehr_id" }]);
});

test("a parameter may be a list in MATCHES, and must be given", () => {
  const query = `${NAMES} COMPOSITION c WHERE c/name/value MATCHES {$names}`;
  expect(run(query, { params: { names: ["New", "' OR"] } })).toEqual([["New"]]);
  expect(fault(query).code).toBe("parameter");
});

test("the host's functions are called in any case", () => {
  expect(run("SELECT TOP 1 Twice(2) FROM EHR", { functions: { twice: (n) => Number(n) * 2 } })).toEqual([[4]]);
});

test("an unknown class gives the nearest", () =>
  expect(fault("SELECT o FROM OBSERVATON o").hint).toBe('did you mean "OBSERVATION"?'));

test("a product is stopped by the limits", () => {
  const product = `FROM EHR CONTAINS (ELEMENT x${" AND ELEMENT".repeat(30)})`;
  expect(fault(`SELECT x ${product}`, { limits: { maxValues: 10_000 } }).message).toContain("limits.maxValues");
  expect(fault(`SELECT COUNT(*) ${product}`, { limits: { timeoutMs: 20 } }).message).toContain("limits.timeoutMs");
});

test("beside a look-up, a CODE_PHRASE matches the listed codes too", () => {
  const count = (list: string) =>
    run(`SELECT COUNT(*) FROM ELEMENT x WHERE x/value/defining_code MATCHES {${list}}`, {
      terminology: { resolve: () => ["J44"] },
    });
  expect(count("'J45', TERMINOLOGY('expand', 'ours', 'lungs')")).toEqual([[1]]);
  expect(count("'J46', TERMINOLOGY('expand', 'ours', 'lungs')")).toEqual([[0]]);
  expect(count("'J45'")).toEqual([[0]]);
});

test("EXISTS stays on the row's item, whatever predicates the variable has", () => {
  const high = "data[at0001]/events[at0006]/data[at0003]/items[at0005 AND value/magnitude > 90]";
  const named = (name: string): string => `o[name/value = '${name}']`;
  const rows = (selected: string, tested: string) =>
    run(`SELECT ${selected}${SYSTOLIC.slice(1)}/magnitude FROM OBSERVATION o WHERE EXISTS ${tested}/${high}`);
  expect(rows("o", named("Blood pressure"))).toEqual([[120]]);
  expect(rows(named("Blood pressure"), "o")).toEqual([[120]]);
  expect(rows("o", named("Pulse"))).toEqual([]);
  expect(rows(named("Pulse"), "o")).toEqual([[null]]);
});

test("EXISTS finds a node that gives the other paths no row", () =>
  expect(run("SELECT c/context/other_context FROM COMPOSITION c WHERE EXISTS c/context")).toEqual([
    [null],
    [null],
    [null],
  ]));

test("an imported version has the uid and the data of its original", () => {
  const data = encounter("a::there::1", "Visit", "2024-01-01T00:00:00Z");
  const item = { _type: "ORIGINAL_VERSION", uid: data.uid, commit_audit: { system_id: "there" }, data };
  const imported = { _type: "IMPORTED_VERSION", commit_audit: { system_id: "here" }, item };
  const query = "SELECT v/uid/value, v/data/name/value, v/commit_audit/system_id, v FROM VERSION v[uid/value = 'a']";
  expect(must(evaluateSync(query, must(memorySource(imported)))).rows).toEqual([
    ["a::there::1", "Visit", "here", imported],
  ]);
});

test("a step that fixes its node id twice is on the same branch", () => {
  const twice = DIASTOLIC.replace("at0006", "at0006 AND $event");
  const query = `SELECT ${SYSTOLIC}/magnitude, ${twice}/magnitude FROM OBSERVATION o`;
  expect(run(query, { params: { event: "at0006" } })).toEqual([
    [150, 70],
    [120, 95],
    [110, 60],
  ]);
});

test("a data type in FROM is not called unknown", () =>
  expect(fault("SELECT q FROM DV_QUANTITY q").message).toBe("DV_QUANTITY cannot stand in FROM"));

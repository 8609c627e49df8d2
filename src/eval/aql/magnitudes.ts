/** What a value stands for when it is compared or sorted. */
import { MODEL } from "../../ast/aql/model.js";
import type { StepNode } from "../../ast/aql/nodes.js";
import { type Moment, readDuration, readTimeOfDay } from "../../core/time.js";
import { readInstant } from "./instant.js";

/** In the order in which they sort. */
export const TIME_KINDS = ["instant", "time", "duration"] as const;
export type TimeKind = (typeof TIME_KINDS)[number];

/** An instant, a time of day or a duration. */
export interface Timed extends Moment {
  readonly kind: TimeKind;
  /** Present if the value is a string, which can still be compared as text. */
  readonly text: string | undefined;
}

/** `undefined` is null, and `NaN` an object that equals nothing and has no order. */
export type Magnitude = string | number | boolean | Timed | undefined;

/** Gives the magnitude of a value, which is an attribute of `owner`. */
export type Measure = (value: unknown, owner: unknown) => Magnitude;

type Members = Readonly<Record<string, unknown>>;

const DAY = 86_400;
const DAYS_A_YEAR = 365.24;
const DAYS_A_MONTH = 30.42;

function readLength(text: string): Moment | undefined {
  const parts = readDuration(text);
  if (!parts) return undefined;
  const days = parts.years * DAYS_A_YEAR + parts.months * DAYS_A_MONTH + parts.weeks * 7 + parts.days;
  const length = (days * DAY + parts.hours * 3600 + parts.minutes * 60 + parts.seconds) * (parts.negative ? -1 : 1);
  const microseconds = Math.round(length * 1e6);
  const seconds = Math.floor(microseconds / 1e6);
  return Number.isFinite(seconds) ? { seconds, microseconds: microseconds - seconds * 1e6 } : undefined;
}

export function readMoment(kind: TimeKind, text: string): Moment | undefined {
  if (kind === "instant") return readInstant(text);
  return kind === "time" ? readTimeOfDay(text) : readLength(text);
}

function timeKindOf(className: unknown): TimeKind | undefined {
  if (className === "DV_DATE_TIME" || className === "DV_DATE") return "instant";
  if (className === "DV_TIME") return "time";
  return className === "DV_DURATION" ? "duration" : undefined;
}

let impliedClasses: Map<string, string> | undefined;

/** The class of time that an attribute holds. Canonical JSON may leave out `_type` there. */
function impliedClass(step: StepNode | undefined): string | undefined {
  impliedClasses ??= new Map(
    Object.values(MODEL).flatMap((attributes) =>
      Object.entries<string>(attributes as never).filter(([, name]) => timeKindOf(name)),
    ),
  );
  return step && impliedClasses.get(step.attribute);
}

function timed(kind: TimeKind, spelling: string, text: string | undefined): Timed | undefined {
  const moment = readMoment(kind, spelling);
  return moment && { kind, seconds: moment.seconds, microseconds: moment.microseconds, text };
}

const numeric = (value: unknown): number => (typeof value === "number" ? value : Number.NaN);

function measureObject(object: Members, implied: string | undefined): Magnitude {
  const className = object._type ?? implied;
  if (className === "DV_QUANTITY" || className === "DV_COUNT") return numeric(object.magnitude);
  if (className === "DV_ORDINAL" || className === "DV_SCALE") return numeric(object.value);
  if (className === "DV_PROPORTION") return numeric(object.numerator) / (numeric(object.denominator) || Number.NaN);
  const kind = timeKindOf(className);
  return (kind && typeof object.value === "string" && timed(kind, object.value, undefined)) || Number.NaN;
}

/** The magnitude of a value that no path led to. */
export function magnitudeOf(value: unknown, implied?: string): Magnitude {
  if (typeof value !== "object") return value as Magnitude;
  return value === null ? undefined : measureObject(value as Members, implied);
}

/** How to measure what these steps lead to. The `value` of a date or a time is of its owner's kind. */
export function measureFor(steps: readonly StepNode[]): Measure {
  const implied = impliedClass(steps.at(-1));
  if (steps.at(-1)?.attribute !== "value") return (value) => magnitudeOf(value, implied);
  const ownerImplied = impliedClass(steps.at(-2));
  return (value, owner) => {
    if (typeof value !== "string") return magnitudeOf(value);
    const kind = timeKindOf((owner as Members)._type ?? ownerImplied);
    return kind === undefined || kind === "duration" ? value : (timed(kind, value, value) ?? value);
  };
}

/** The text that LIKE reads: a string, or the `value` of a date, a time or a duration. */
export function textFor(steps: readonly StepNode[]): (value: unknown) => string | undefined {
  const implied = impliedClass(steps.at(-1));
  return (value) => {
    const isTimed = typeof value === "object" && timeKindOf((value as Members)._type ?? implied);
    const text = isTimed ? (value as Members).value : value;
    return typeof text === "string" ? text : undefined;
  };
}

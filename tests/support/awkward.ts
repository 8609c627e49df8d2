import fc from "fast-check";

/** Text that is likely to break quoting. */
export const awkwardText: fc.Arbitrary<string> = fc.oneof(
  fc.constantFrom(
    "",
    "__proto__",
    "constructor",
    "a b",
    "'",
    '"',
    "\\",
    "\n",
    "#",
    "é",
    "😀",
    "1",
    "true",
    "and",
    "$x",
  ),
  fc.string({ unit: "binary", maxLength: 4 }),
  fc.string({ maxLength: 6 }),
);

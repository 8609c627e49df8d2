/** The members that every object or function has, which would otherwise hide a field of the same name. */
export type Inherited =
  keyof typeof Object.prototype | "name" | "length" | "call" | "apply" | "bind" | "arguments" | "caller";

/** An expression with no schema: any member is a field, even one that is named like a method. */
export type Loose<Methods, Self> = {
  readonly [Name in keyof Methods | Inherited]: Name extends keyof Methods ? Methods[Name] & Self : Self;
};

/** The same members, which the compiler then shows as one object. */
export type Flat<Members> = { [Key in keyof Members]: Members[Key] } & {};

/** Why a method cannot be called. No value has this type, so the compiler's error shows the reason. */
export interface Mistake<Reason extends string> {
  /** The reason. */
  readonly "~mistake": Reason;
}

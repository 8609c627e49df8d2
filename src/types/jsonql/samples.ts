/** The properties of a data set's objects, by kind. */
export type Samples = ReadonlyMap<string, readonly object[]>;

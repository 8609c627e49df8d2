/** The rules of queries, each with a query on the ships and its rows as lists of values. The SQL tests run them too. */
export const RULES: Readonly<Record<string, readonly (readonly [rule: string, query: string, rows: unknown])[]>> = {
  "standard queries": [
    [
      "the default selection and ordering, with null last",
      "Ship",
      [
        [2, "Éider"],
        [3, "Fulmar"],
        [1, "tern"],
        [4, "Tern"],
        [5, null],
      ],
    ],
    ["a view has its filter and its own ordering", "ActiveShip { Id }", [[2], [5], [1]]],
    ["an empty orderby is the key", "Ship { Id; orderby { } limit 2; offset 1 }", [[2], [3]]],
    ["desc puts null first", "Voyage { orderby Fee desc; limit 3 }", [[4], [3], [5]]],
    ["default desc flips the default ordering", "Ship { Id; orderby default desc; limit 3 }", [[5], [1], [4]]],
    ["a text key is ordered with lower case first", "Harbour { Code; limit 3 }", [["ab"], ["AB"], ["öb"]]],
    ["objects are ordered by key", "Voyage { orderby Ship desc; limit 3 }", [[6], [5], [3]]],
    [
      "priority and pos",
      "Voyage { orderby { Fee desc; Crew priority 1; ShipId pos 9 } limit 4 }",
      [[4], [3], [2], [6]],
    ],
    [
      "distinct keeps the first row, and ignores case",
      "Ship { Id; distinct Flag; orderby Id desc }",
      [[5], [4], [3], [2]],
    ],
    ["distinct on numbers", "Voyage { distinct Crew; orderby Id desc; limit 4 }", [[6], [5], [4], [3]]],
    ["an empty distinct leaves out the key that default gives", "Ship { Count; distinct default }", [[4]]],
    ["loadgroups and set arithmetic", "Ship { Card - Name + [Id]; where Id = 1 }", [["NO", 1]]],
    ["steps apply to each member of a macro", "Ship { primary.Max }", [[5]]],
    ["a written item replaces a macro's member", "Ship { default; Name:= 'x'; where Id = 1 }", [[1, "x"]]],
    ["not of a comparison with null holds", "Voyage { where not Crew > 0 }", [[3], [4], [5]]],
    ["<> with null does not", "Voyage { where Crew <> 2 }", [[1], [3], [4]]],
    ["empty text is false", "Ship { Id; where not Flag; orderby Id }", [[4], [5]]],
    [
      "text is equal if its lower case is",
      "Voyage { where Note in ['kelvin_', 'οδος'] or Note cs_= '50% ICE' }",
      [[2], [3], [5]],
    ],
    ["% and _ are plain characters", "Voyage { where Note contains '%' or Note like '*n_' }", [[1], [3], [5]]],
    ["accents sort with their letters", "Ship { Id; where Name < 'f' }", [[2]]],
    ["decimals are exact", "Voyage { where Fee + 0.2 = 0.3 or Fee * 3 = 0.6 }", [[1], [2]]],
    [
      "division keeps its fraction, and by zero is null",
      "Voyage { 7 / Crew; m:= 7 % Crew; where Id in [2, 3, 4] and not 7 / Crew < 0 }",
      [
        [3.5, 1],
        [null, null],
      ],
    ],
    ["null joins text as nothing", "Ship { Id; where Name + Flag = 'tern' }", [[4]]],
    ["dates compare with text", "Ship { Id; Built; where Built > '2001-05-06' }", [[2, "2001-05-06T07:08:09Z"]]],
    [
      "times and timespans",
      "Voyage { Left; Took; where Left < '12:00' and Took < TimeSpan('1 hour') }",
      [["06:00:00.250", "PT30M"]],
    ],
    [
      "every property",
      "Ship { properties; where not isnull Badge }",
      [[1, "tern", "NO", true, "1990-01-01", 0.1, "AQI=", 2]],
    ],
  ],
  relations: [
    ["a key that matches nothing is null", "Ship { Sister; where Id in [2, 3] }", [[[3, "Fulmar"]], [null]]],
    ["a class's filter holds wherever it is reached", "Ship { Id; where not isnull ActiveSister.Id }", [[1]]],
    [
      "where on a to-one relation never removes the parent",
      "Voyage { Ship { Id; where Active } where Id in [4, 5] }",
      [[[2]], [null]],
    ],
    [
      "each target of a link comes once",
      "Ship { Harbours.Code; PaidHarbours.Count; where Id < 3 }",
      [
        [["AB", "öb"], 1],
        [["ab"], 1],
      ],
    ],
    ["a limit for each parent", "Ship { Voyages { orderby Crew; limit 1 } where Id < 3 }", [[[[4]]], [[[2]]]]],
    [
      "a bare empty filters the parent",
      "Ship { Id; Voyages { where Fee > 0.2; where not empty } }",
      [
        [2, [[3]]],
        [3, [[5]]],
      ],
    ],
    ["a step on null is null, Count too", "Voyage { Ship.Voyages.Count; where Id > 4 }", [[1], [null]]],
    ["nothing is flattened", "Harbour { Voyages.Ship.Voyages.Id; where Code cs_= 'AB' }", [[[[3, 4]]]]],
    [
      "a further block keeps order and selection",
      "Ship { Voyages { Crew; orderby Crew } { limit 1 } where Id = 1 }",
      [[[[2]]]],
    ],
    ["a block's variable can follow it", "Ship { Voyages { cost:= Fee * Crew }.cost.Sum; where Id = 1 }", [[1.1]]],
    [
      "predecessor is the enclosing row",
      "Ship { Voyages { where Crew > predecessor.Id + 1 } where Id = 1 }",
      [[[[1]]]],
    ],
    ["and is null at the top", "Harbour { predecessor.Name; limit 1 }", [[null]]],
    [
      "an ad-hoc relation sees the members around it",
      "Harbour { (class Voyage where Crew < Depth).Count; where Depth = 3 }",
      [[4]],
    ],
    ["membership of a relation's values", "Ship { Id; where 7 in Voyages.Crew or Voyages empty }", [[1], [4], [5]]],
  ],
  variables: [
    [
      "use may precede declaration, and the last wins",
      "Ship { x; where Id = 1; var { x:= 1; x:= x + y; y:= 2 } }",
      [[3]],
    ],
    [
      "property and current reach a hidden member",
      "Ship { Id:= Id * 10; a:= property Id; b:= current.Id; where Id = 20 }",
      [[20, 2, 2]],
    ],
    [
      "a member of the inner class hides an outer variable",
      "Ship { var Crew:= 99; Voyages { Crew; limit 1 } where Id = 1 }",
      [[[[7]]]],
    ],
    ["global reaches a hidden function", "Ship { var Now:= 1; global Now.Year; limit 1 }", [[2024]]],
    [
      "a snippet's arguments are as if in parentheses",
      "dynamic Over(n) { where Id > $n * 2 } Voyage { include Over(1 + 1) }",
      [[5], [6]],
    ],
  ],
  aggregates: [
    [
      "a null makes a sum null, and so does nothing",
      "Ship { Voyages.Fee.Sum; Voyages.Fee.Count; orderby Id; limit 4 }",
      [
        [0.3, 2],
        [null, 1],
        [0.3, 1],
        [null, 0],
      ],
    ],
    ["a filter on such a sum", "Ship { Id; where Voyages.Fee.Sum = 0.3 }", [[3], [1]]],
    [
      "an aggregate of aggregates skips those of nothing",
      "Ship { Voyages.Crew.Sum.Sum; Voyages.Fee.Sum.Sum; where Id <> 3 }",
      [[6, null]],
    ],
    ["row aggregates alone give one row, even of none", "Ship { Count; Id.Sum; where false }", [[0, null]]],
    [
      "otherwise they repeat, over the rows after limit",
      "Voyage { Id; Id.Sum; limit 2 }",
      [
        [1, 3],
        [2, 3],
      ],
    ],
    ["and they follow limit when alone", "Voyage { Id.Sum; orderby Id desc; limit 2 }", [[11]]],
    [
      "means and medians",
      "Voyage { Crew.Average; Crew.Median; Fee.Average; Took.Median; where Id < 3 }",
      [[4.5, 4.5, 0.15, "PT13H15M"]],
    ],
    [
      "positions",
      "Ship { Voyages.First; Voyages.Last.Crew; a:= Voyages[1].Id; b:= Voyages[-1]; where Id = 1 }",
      [[[1], 2, 2, null]],
    ],
    ["the first of equals", "Ship { Name.Max; where Id in [1, 4] }", [["tern"]]],
  ],
  groups: [
    [
      "a group shows its first member's key, and null is a group",
      "group Ship { by Flag; Flag; Count }",
      [
        ["", 1],
        ["İs", 1],
        ["no", 2],
        [null, 1],
      ],
    ],
    [
      "keys alone are selected by default",
      "group Voyage { by Ship }",
      [[[1, "tern"]], [[2, "Éider"]], [[3, "Fulmar"]], [null]],
    ],
    [
      "steps may follow a key",
      "group Voyage { by Ship; Ship.Flag; Fee.Sum; having Count > 1; orderby Ship.Id desc }",
      [
        ["no", null],
        ["NO", 0.3],
      ],
    ],
    [
      "an expression is a key by its text",
      "group Voyage { by Crew % 2; x:= crew % 2 + 1; Count; limit 2 }",
      [
        [0, 1],
        [1, 3],
      ],
    ],
    [
      "having, order and limit count groups",
      "group Voyage { by Crew; default; Fee.Max; having Fee.Max < 1; orderby Count desc; limit 2 }",
      [
        [2, 0.2],
        [7, 0.1],
      ],
    ],
    [
      "text groups with aggregates",
      "group Voyage { by Note; Note; Fee.Sum; Fee.Average; Crew.Min; having Count > 1 }",
      [["50% ice", 0.4, 0.2, null]],
    ],
    ["objects bring the keys with them", "group Voyage { by Crew; objects { limit 1 } having Crew = 2 }", [[2, [[2]]]]],
    [
      "in objects, a variable is read on each",
      "group Voyage { by ShipId; var twice:= Crew * 2; objects { twice } limit 1 }",
      [[1, [[14], [4]]]],
    ],
    ["groups nest", "group Voyage { by ShipId; group objects { by Crew; Count } limit 1 }", [[1, [[1], [1]]]]],
    [
      "a group has its selected names",
      "Ship { group Voyages { by HarbourCode; n:= Count }.n.Max; where Id = 1 }",
      [[2]],
    ],
  ],
};

import { canonical, parse } from "querent/jsonql";

console.log(parse(location.hash.slice(1)).match(canonical, (error) => error.render()));

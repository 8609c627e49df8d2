import { canonical, parse } from "querent/d2ql";

console.log(parse(location.hash.slice(1)).match(canonical, (error) => error.render()));

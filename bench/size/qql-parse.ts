import { canonical, parse } from "querent/qql";

console.log(parse(location.hash.slice(1)).match(canonical, (error) => error.render()));

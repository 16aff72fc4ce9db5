import { Map as ImmutableMap } from "immutable";

const first = ImmutableMap({ a: 1, b: 2 });
const second = first.set("b", 50);
console.log(first.get("b"), second.get("b"), second.size);

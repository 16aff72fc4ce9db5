import fallback, { Device as A, describe as describeA } from "./twin-a.module.js";
import { Device as B, describe as describeB } from "./twin-b.module.js";

console.log(describeA(), describeB(), fallback(), new A() instanceof B);
// The bundler renames one of each pair, which must not show.
console.log(A.name, B.name, describeA.name, describeB.name);
console.log(new A(), new B());

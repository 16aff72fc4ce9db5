import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

const generator = xoroshiro128plus(42);
console.log(uniformInt(generator, 1, 6), uniformInt(generator, 1, 1000));

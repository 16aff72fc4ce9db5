import QuickLRU from "quick-lru";

const cache = new QuickLRU({ maxSize: 2 });
for (const [index, key] of ["a", "b", "c", "d", "e"].entries()) cache.set(key, index);
console.log(cache.has("a"), cache.get("e"), cache.size);

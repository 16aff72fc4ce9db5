function descend(depth) {
  try {
    if (depth === 0) throw new RangeError("bottom");
    descend(depth - 1);
  } catch (error) {
    if (depth % 2) throw error;
    throw new Error(`level ${depth}`, { cause: error });
  } finally {
    console.log("leaving", depth);
  }
}
try {
  descend(4);
} catch (error) {
  for (let link = error; link; link = link.cause) console.log(link.name, link.message);
}

function run(body, cleanup) {
  try {
    if (body === "throw") throw "from body";
    if (body === "return") return "body";
  } finally {
    if (cleanup === "throw") throw "from finally";
    if (cleanup === "return") return "finally";
  }
  return "end";
}
for (const body of ["fall", "throw", "return"]) {
  for (const cleanup of ["fall", "throw", "return"]) {
    try {
      console.log(body, cleanup, run(body, cleanup));
    } catch (error) {
      console.log(body, cleanup, "threw", error);
    }
  }
}

outer: for (let i = 0; i < 4; i++) {
  try {
    for (let j = 0; j < 2; j++) {
      try {
        if (i === 0) continue;
        if (i === 1) break;
        if (i === 2) continue outer;
        break outer;
      } finally {
        console.log("inner", i, j);
      }
    }
    console.log("loop ended");
  } finally {
    console.log("outer", i);
  }
}
function cancelled() {
  for (let i = 0; i < 2; i++) {
    try {
      if (i === 0) return "cancelled";
      throw new Error("swallowed");
    } finally {
      continue;
    }
  }
  return "survived";
}
console.log(cancelled());

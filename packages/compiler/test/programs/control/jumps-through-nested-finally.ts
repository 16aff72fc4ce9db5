function route(choice: number) {
  const trail = [];
  outer: for (let row = 0; row < 2; row++) {
    try {
      for (const column of [0, 1]) {
        switch (choice) {
          case 0:
            continue;
          case 1:
            try {
              continue outer;
            } finally {
              trail.push("inner");
            }
          case 2:
            break outer;
          case 3:
            return trail;
        }
        trail.push(`${row}${column}`);
      }
    } finally {
      trail.push(`row ${row}`);
    }
  }
  return trail;
}
for (let choice = 0; choice < 5; choice++) console.log(choice, route(choice).join());

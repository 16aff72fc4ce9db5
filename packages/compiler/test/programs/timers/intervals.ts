function repeat(label, times) {
  return new Promise((resolve) => {
    let count = 0;
    const timer = setInterval(
      (step) => {
        count += step;
        console.log(label, count);
        if (count < times) return;
        clearInterval(timer);
        resolve(count);
      },
      5,
      1,
    );
  });
}
console.log(await repeat("first", 3));
console.log(await repeat("second", 2));

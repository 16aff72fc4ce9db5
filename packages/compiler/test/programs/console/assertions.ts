console.assert(true, "not shown");
console.assert(1 + 1 === 2);
console.assert(false);
console.assert(0, "battery low");
console.assert(null, "%s is at %d%%", "battery", 4, { volts: 3.1 });
console.log("goes on");

console.log("calibrating");
export const offset = await new Promise((resolve) => setTimeout(resolve, 5, 2.5));
console.log("calibrated");

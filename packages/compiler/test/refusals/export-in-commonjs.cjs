console.log(1);
export default 1; // refused: export

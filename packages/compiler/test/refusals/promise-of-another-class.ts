class Task {}
Promise.resolve.call(Task, 1); // refused: another class

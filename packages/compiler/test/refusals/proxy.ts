const watched = new Proxy({ level: 1 }, {}); // refused: Proxy
console.log(watched.level);

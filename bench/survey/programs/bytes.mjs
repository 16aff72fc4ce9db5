import bytes from "bytes";

console.log(bytes("1.5KB"), bytes(1_500_000));

function compare(a, b) {
  const unsigned = a >>> 0;
  const signed = b | 0;
  console.log(unsigned, signed, unsigned === signed, unsigned > signed, unsigned + signed, unsigned - signed);
  console.log(Math.max(unsigned, signed), Math.min(unsigned, signed), unsigned % 7, signed % 7, -unsigned);
  console.log(a < 0 ? unsigned : signed, (unsigned / 3) | 0, unsigned & signed);
}
compare(-1, -1);
compare(0x80000000, 0x80000000);
compare(0x7fffffff, 0x7fffffff);
compare(1, -1);
let address = 0xfffffffe;
for (let i = 0; i < 4; i++) {
  console.log(address, address >>> 0, address | 0, address.toString(16));
  address += 1;
}

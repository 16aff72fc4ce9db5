/** What the programs in app/ print, wherever they run. */
export const VALUES = `150 1,25,50,75,2 1
36027701802298722 18446744073709551615
-128 -5 -15 7 42
0.75 0.125 12
true false false
it's $(here) µ null 4
2147483649 0.25 7
4294967295 true
en GB
41 42
TypeError: argument 1 of scale must be a Uint8Array or null
TypeError: argument 1 of strlen must hold no zero character, at which C would end it
true true false 2,5,99
TypeError: argument 1 of take_five must be a Uint32Array with an element, or null
`;

/** The struct has pointers, so its size differs. */
export const callbacksWith = (structBytes) => `189 60,63,66 kept 19
RangeError: no 2
9,0,0 1
RangeError: C has 2 different callbacks as argument 2 of subscribe: release one, or declare more slots
29 5 41 -1
TypeError: C called a callback after its call or its release: declare it as "kept"
30 50
TypeError: C does not keep this buffer or callback, so it cannot be released
1.5 0.1 true -5000000000 né 4000000000
1.25 9223372036854775808
118,-2,-2199023255552,1.5,7,bme,Müller
221
RangeError: Device takes ${structBytes} bytes, but got ${structBytes - 1}
`;

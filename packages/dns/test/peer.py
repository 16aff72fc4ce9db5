"""For each message in hex on standard input, prints what dnspython reads in it, and its own encoding of that."""
import json
import sys

import dns.message

results = []
for line in sys.stdin:
    message = dns.message.from_wire(bytes.fromhex(line), one_rr_per_rrset=True)
    records = message.answer + message.authority + message.additional
    texts = [f"{each.name} {each.ttl} {each[0].to_text(chunksize=0)}" for each in records]
    results.append({"texts": texts, "hex": message.to_wire(want_shuffle=False).hex()})
print(json.dumps(results))

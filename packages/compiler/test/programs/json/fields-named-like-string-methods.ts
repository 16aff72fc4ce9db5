const claims = JSON.parse('{"sub":"dev-1","link":"up","search":2}');
console.log(claims.sub, claims.link, claims.search);

import { jwtDecode } from "jwt-decode";

console.log(JSON.stringify(jwtDecode("eyJhbGciOiJub25lIn0.eyJzdWIiOiJub2RlIiwiZXhwIjo0Mn0.")));
